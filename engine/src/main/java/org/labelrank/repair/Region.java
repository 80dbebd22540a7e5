package org.labelrank.repair;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntCollection;
import java.util.function.IntConsumer;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.work.Control;

/** The members of some communities, numbered from 0 in ascending order, for a repair to copy. */
public final class Region {
  private final IntArrayList nodes = new IntArrayList();
  private final Numbering places;
  private long entries;

  /**
   * Lists the members, and asks for the memory of so many copies of them.
   *
   * @param listed hears of each member at the moment that it is listed, since the model may change
   *     during the pass
   */
  public Region(
      Partition partition,
      IntCollection communities,
      int copies,
      Pass pass,
      Control control,
      IntConsumer listed) {
    pass.overMembers(
        partition,
        communities,
        node -> {
          nodes.add(node);
          listed.accept(node);
          entries += partition.graph().rows().size(node);
        });
    control.need(copies * HeapSizes.repair(nodes.size(), entries));
    places = new Numbering(partition.graph().nodes().bound(), nodes.size());
    for (int place = 0; place < nodes.size(); place++) {
      pass.did(1);
      places.put(nodes.getInt(place), place);
    }
  }

  public int size() {
    return nodes.size();
  }

  public int node(int place) {
    return nodes.getInt(place);
  }

  public int[] nodes() {
    return nodes.toIntArray();
  }

  /** The node's number here, or NONE if it is no member. */
  public int placeOf(int node) {
    return places.get(node);
  }
}
