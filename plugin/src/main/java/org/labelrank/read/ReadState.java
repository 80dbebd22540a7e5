package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntSet;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;

/**
 * What a model keeps of relationships beside its graph. The tables name nodes by their slots.
 *
 * @param skipped those with an invalid weight or time
 * @param implausible those whose time likely has another unit
 */
public record ReadState(
    FaultyLinks skipped,
    FaultyLinks implausible,
    Expiries expiries,
    Sightings sightings,
    LinkNodeNotes linkNodes) {
  ReadState(Scope scope, long now) {
    this(
        new FaultyLinks(),
        new FaultyLinks(),
        new Expiries(now),
        new Sightings(scope),
        new LinkNodeNotes(scope));
  }

  void forget(int a, int b) {
    skipped.forget(a, b);
    implausible.forget(a, b);
  }

  void forgetAllAt(IntSet nodes) {
    skipped.forgetAllAt(nodes);
    implausible.forgetAllAt(nodes);
  }

  public long bytes() {
    return skipped.bytes() + implausible.bytes() + expiries.bytes() + linkNodes.bytes();
  }
}
