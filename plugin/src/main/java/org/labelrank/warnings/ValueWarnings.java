package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Projection;
import org.labelrank.options.Options;
import org.labelrank.scope.ComparedValues;
import org.labelrank.scope.OddValues;
import org.labelrank.scope.Sightings;
import org.neo4j.graphdb.Transaction;

/**
 * The warnings about values that the model takes as they are, though they were likely meant
 * otherwise.
 */
record ValueWarnings(Transaction tx, Projection projection, Sightings seen) {
  /** Those that can be checked at any time. */
  List<String> all() {
    List<String> warnings = new ArrayList<>();
    for (ComparedValues values : seen.compared) {
      String key =
          "In '"
              + (projection.identity().agree().contains(values.property)
                  ? "mustAgree"
                  : "mustDiffer")
              + "', ";
      ComparedValues.NearMatch near = values.nearMatch(tx);
      if (near != null)
        warnings.add(
            key
                + "the values "
                + Options.show(near.one())
                + " and "
                + Options.show(near.other())
                + " of '"
                + values.property
                + "' differ only in type, case or spaces, and count as different. Store them in one form.");
      ComparedValues.Crowd crowd = values.crowd(tx);
      if (crowd != null)
        warnings.add(
            key
                + "at least "
                + crowd.nodes()
                + " members have "
                + values.property
                + " = "
                + Options.show(crowd.value())
                + ", which counts as a real value. If it stands for none, remove it.");
    }
    // That no member passes a figure's filter is common, so only values of another type get a
    // warning.
    seen.figureVerdicts.forEach(
        (name, verdicts) -> {
          if (verdicts.hasOtherTypes())
            warnings.addAll(DataWarnings.explain(tx, "figures." + name, "member", verdicts));
        });
    OddValues.Found barren = seen.barren.find(tx);
    if (barren != null)
      warnings.add(
          "In 'linkNodes', "
              + DataWarnings.counted(barren.count(), "node")
              + " no neighbour under 'from' or none under 'to', which gives no link, such as the node with element id '"
              + barren.example()
              + "'. To link neighbours that all point the same way, name their type under both.");
    return warnings;
  }

  /**
   * Only a call can tell whether it has left {@code defaultWeight} out. {@code given} are its keys.
   */
  List<String> aboutMissingWeights(Options given) {
    List<String> warnings = new ArrayList<>();
    seen.unweighted.forEach(
        (weighting, links) -> {
          String key = projection.keyOf(weighting);
          boolean named = names(given, key, "relationshipWeightProperty", "weightProperty");
          if (named
              && seen.weighted.contains(weighting)
              && !names(given, key, "defaultWeight", "defaultWeight"))
            warnings.add(
                DataWarnings.counted(links.count().sum(), "link")
                    + " no weight under '"
                    + weighting.property()
                    + "', such as the one with element id '"
                    + links.example()
                    + "'. Each counts as 1. Pass defaultWeight: 0 to leave them out, or defaultWeight: 1 to keep them.");
        });
    Collections.sort(warnings);
    return warnings;
  }

  /** Whether the call has the common key, or the map at this place has its own. */
  private static boolean names(Options given, @Nullable String place, String common, String own) {
    if (given.get(common) != null) return true;
    String[] path = place == null ? null : place.split("\\.", 2);
    return path != null
        && given.get(path[0]) instanceof Map<?, ?> byName
        && byName.get(path[1]) instanceof Map<?, ?> settings
        && settings.entrySet().stream()
            .anyMatch(
                each -> own.equalsIgnoreCase(each.getKey().toString()) && each.getValue() != null);
  }
}
