package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntSet;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;

/**
 * What a model keeps of relationships beside its graph. The tables name nodes by their slots.
 *
 * @param skipped those with an invalid weight or time
 */
public record ReadState(
    FaultyLinks skipped, Expiries expiries, Sightings sightings, LinkNodeNotes linkNodes) {

  ReadState(Scope scope, long now) {
    this(scope, now, new Sightings(scope));
  }

  private ReadState(Scope scope, long now, Sightings sightings) {
    this(new FaultyLinks(), new Expiries(now), sightings, new LinkNodeNotes(scope, sightings));
  }

  void forget(int a, int b) {
    skipped.forget(a, b);
  }

  void forgetAllAt(IntSet nodes) {
    skipped.forgetAllAt(nodes);
  }

  public long bytes() {
    return skipped.bytes() + expiries.bytes() + linkNodes.bytes();
  }
}
