package org.labelrank.journal;

import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.OwnTransaction;

/** A model's checkpoint and its log of moves, as one transaction has saved them. */
public record Stored(ModelStore model, LogStore log) {
  /** Saves the log beside a model that this transaction has just saved. Null if the model is. */
  public static @Nullable Stored with(
      OwnTransaction own, @Nullable ModelStore model, LogStore log) {
    return model == null
        ? null
        : new Stored(
            model,
            log.keeping(model.header().definition().upkeep().changeLimit()).save(own, model));
  }
}
