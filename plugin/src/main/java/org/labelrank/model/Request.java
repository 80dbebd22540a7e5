package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.journal.WriteProgress;

/**
 * What a model is to become.
 *
 * @param searches if not, the communities and their ids stay as they are
 * @param seeds whether {@code seedProperty} is read
 * @param called a user waits for it, so faults in the data are refused. If not, it finishes an
 *     interrupted detect
 */
public record Request(
    Definition definition, OneTimeKeys once, boolean searches, boolean seeds, boolean called) {
  public static Request toDetect(Definition definition, OneTimeKeys once) {
    return new Request(definition, once, true, once.seedAt() == null, true);
  }

  public static Request toFinish(Definition definition, WriteProgress progress) {
    return new Request(
        definition, OneTimeKeys.NONE.overwriting(progress.overwriting()), true, true, false);
  }

  /** Whether the values under this property are read as seeds, and so may be replaced. */
  boolean seedsFrom(String property) {
    return seeds && definition.seedProperty().properties().contains(property);
  }
}
