package org.labelrank.engine;

import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;

/**
 * The nodes that go by their node ids though there may be keys: how many, and the id of one or
 * NOBODY.
 */
public record KeyFaults(int keyless, long keylessNode, int duplicates, long duplicateNode) {
  public static final KeyFaults NONE = new KeyFaults(0, View.NOBODY, 0, View.NOBODY);

  public static KeyFaults of(View view) {
    Identities identities = view.graph().identities();
    return new KeyFaults(
        identities.keylessCount(),
        idAt(view, identities.anyKeyless()),
        identities.duplicateCount(),
        idAt(view, identities.anyDuplicate()));
  }

  private static long idAt(View view, int slot) {
    return slot == NodeIndex.ABSENT ? View.NOBODY : view.idAt(slot);
  }
}
