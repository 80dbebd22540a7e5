package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.engine.Move;
import org.labelrank.engine.Outcome;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.recovery.Unseen;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Transaction;

/**
 * What a model would be after a request. A {@link Planner} works it out, and a {@link Detection}
 * stores it.
 *
 * @param earlier null for a new model
 * @param blank no node in scope had any of the model's properties when it was read
 * @param unseen how the result differs from the earlier model's journal
 * @param leavers the nodes outside the scope that lose the model's values
 * @param outcome null if there was no search
 */
public record Plan(
    Request request,
    @Nullable RecalledModel earlier,
    Header header,
    Solution solution,
    Ownership ownership,
    boolean blank,
    Unseen unseen,
    LongList leavers,
    @Nullable Outcome outcome,
    List<Move> moves,
    Impact impact) {
  /**
   * Every node whose ids would differ. A new model has no moves in its journal, but all its nodes
   * arrive.
   */
  public List<Move> movesAndArrivals() {
    return earlier == null ? solution.view().standings().toList() : moves;
  }

  /** Refuses it if it moves more than {@code maxMoved} allows. */
  public void checkMoves() {
    Optional<String> excess = impact.excess(request.once().maxMoved());
    if (excess.isPresent())
      throw new Refusal(
          excess.get() + " Nothing was changed. labelrank.plan shows what the call would do.");
  }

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
