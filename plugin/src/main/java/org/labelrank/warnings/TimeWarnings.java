package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.labelrank.config.Projection;
import org.labelrank.config.Window;
import org.labelrank.options.Options;
import org.labelrank.scope.OddValues;
import org.labelrank.scope.TimeReader;
import org.labelrank.scope.WindowClock;
import org.neo4j.graphdb.Transaction;

/** The warnings about the times that a window or a replay has read. */
record TimeWarnings(Transaction tx, Projection projection, Findings found) {
  List<String> all() {
    List<String> warnings = new ArrayList<>();
    for (TimeReader reader : found.sightings().times()) {
      String property = reader.time.name();
      OddValues.Found lacking = reader.lacking.find(tx);
      if (reader.example == null && (lacking != null || !reader.key.endsWith(".since")))
        warnings.add("In '" + reader.key + "': " + missing(reader) + " " + consequence(reader));
      else if (lacking != null)
        warnings.add(
            "In '"
                + reader.key
                + "', "
                + DataWarnings.counted(lacking.count(), reader.entity)
                + " a value that counts but no time under '"
                + property
                + "', such as the node with element id '"
                + lacking.example()
                + "'. "
                + consequence(reader));
      OddValues.Found odd = reader.implausible.find(tx);
      if (odd != null)
        warnings.add(
            DataWarnings.counted(odd.count(), reader.entity)
                + " a time that "
                + odd.reason()
                + ", such as "
                + property
                + " = "
                + Options.show(odd.example())
                + ". "
                + reader.time.advice(odd.example())
                + " It is read for '"
                + reader.key
                + "'"
                + (reader.kind.isEmpty() ? "." : ", on " + reader.kind + "."));
    }
    Window window = projection.window();
    if (window != null && warnings.isEmpty() && !found.anyExpiring())
      allExpired(window).ifPresent(warnings::add);
    return warnings;
  }

  private String missing(TimeReader reader) {
    return Warnings.missing(tx, (reader.kind + " " + reader.entity).strip(), reader.time.name())
        + (reader.entity.endsWith("relationship") && !reader.key.equals("untilProperty")
            ? Warnings.linkNodeHint(tx, projection, reader.time.name())
            : "");
  }

  private String consequence(TimeReader reader) {
    if (projection.window() != null) return "Without it, a relationship never leaves the window.";
    return reader.key.equals("untilProperty")
        ? "So nothing ever stops counting."
        : "Without a time it counts from the start, so the past sees what came later.";
  }

  private Optional<String> allExpired(Window window) {
    for (TimeReader reader : found.sightings().times()) {
      Object example = reader.example;
      if (example != null && window.expiry(reader.time.millis(example)) <= WindowClock.millis())
        return Optional.of(
            "No relationship with a time is inside the window. One has "
                + reader.time.name()
                + " = "
                + Options.show(example)
                + ".");
    }
    return Optional.empty();
  }
}
