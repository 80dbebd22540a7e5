package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.engine.Outcome;
import org.labelrank.options.Options;
import org.labelrank.recovery.Unseen;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Transaction;

/**
 * What a model would be after a request. A {@link Planner} works it out, and a {@link Detection}
 * stores it.
 *
 * @param earlier null for a new model
 * @param unseen how the result differs from the earlier model's journal
 * @param leavers the nodes outside the scope that lose the model's values
 * @param outcome null if there was no search
 */
public record Plan(
    Request request,
    @Nullable SavedState earlier,
    Header header,
    Solution solution,
    Ownership ownership,
    Unseen unseen,
    LongList leavers,
    @Nullable Outcome outcome) {

  /** {@code given} are the call's own keys. */
  public List<String> warnings(Transaction tx, Options given) {
    List<String> warnings = solution.warnings(tx, given);
    for (String property :
        earlier == null ? List.<String>of() : earlier.definition().properties()) {
      if (!header.definition().properties().contains(property))
        warnings.add(
            "The model no longer writes '" + property + "'. Its old values stay on the nodes.");
    }
    return warnings;
  }
}
