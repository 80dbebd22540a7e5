package org.labelrank.scope;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * What a sample of a scope tells about the memory that its model needs.
 *
 * @param components about how many connected parts there are; each has a community of its own
 * @param hiddenNodes about how many nodes lie in parts under {@code minCommunitySize}
 * @param watchedShare the share of the relationships that have a watched property
 * @param valueBytes what the values of one node take, or NaN if that is not known
 * @param equalWeights the links have one weight, with no parallel relationships
 */
public record Shape(
    long components,
    long tenants,
    long hiddenNodes,
    double watchedShare,
    boolean equalWeights,
    double valueBytes) {
  private static final int SAMPLE = 500;

  /** A search stops here, and takes its part for a large one. */
  private static final int SMALL_PART = 64;

  private static final int MAX_DEGREE = 2000;

  /** Without a look at the graph: each relationship joins at most two parts. */
  public static Shape of(Census census) {
    return new Shape(
        Math.max(0, census.nodes() - census.relationships()), 0, 0, 0, false, Double.NaN);
  }

  /** A node in a part of k nodes counts for 1/k parts (Chazelle, Rubinfeld and Trevisan, 2005). */
  public static Shape sample(
      Transaction tx, Scope scope, Census census, int minSize, long now, Control control) {
    Sampler sampler = new Sampler(scope, new LinkWalk(tx, scope, now, control));
    Set<@Nullable Object> tenants = new HashSet<>();
    Random random = new Random(1);
    IntList sizes = new IntArrayList();
    List<List<@Nullable Object>> values = new ArrayList<>();
    scope.forNodes(
        tx,
        control,
        node -> {
          tenants.add(scope.tenant(node));
          if (random.nextDouble() * census.nodes() >= SAMPLE) return;
          sizes.add(sampler.partSize(node));
          values.add(scope.values(node, scope.isMember(node.getLabels())));
        });
    double each = (double) census.nodes() / Math.max(1, sizes.size());
    return new Shape(
        Math.round(
            each
                * sizes
                    .intStream()
                    .filter(size -> size < SMALL_PART)
                    .mapToDouble(size -> 1.0 / size)
                    .sum()),
        tenants.size(),
        Math.round(
            each * sizes.intStream().filter(size -> size < Math.min(minSize, SMALL_PART)).count()),
        (double) sampler.watched / Math.max(1, sampler.relationships),
        sampler.weights.size() <= 1 && !sampler.parallel,
        (double) Traits.bytesOfValues(values) / values.size());
  }

  private static final class Sampler {
    final Scope scope;
    final LinkWalk links;
    final Set<Double> weights = new HashSet<>();
    boolean parallel;
    long relationships;
    long watched;

    Sampler(Scope scope, LinkWalk links) {
      this.scope = scope;
      this.links = links;
    }

    int partSize(Node start) {
      List<Node> reached = new ArrayList<>(List.of(start));
      int hubs = 0;
      for (int i = 0; i < reached.size(); i++) {
        Set<Node> neighbours = neighbours(reached.get(i));
        int degree = neighbours == null ? MAX_DEGREE : neighbours.size();
        if (degree > scope.maxDegree(reached.get(i).getLabels())) hubs++;
        else if (neighbours == null || reached.size() + degree > 2 * SMALL_PART) return SMALL_PART;
        else neighbours.stream().filter(other -> !reached.contains(other)).forEach(reached::add);
      }
      return Math.max(1, reached.size() - hubs);
    }

    /** Null if they are too many to read. */
    private @Nullable Set<Node> neighbours(Node node) {
      if (node.getDegree() > MAX_DEGREE) return null;
      Set<Node> neighbours = new HashSet<>();
      Set<Long> ends = new HashSet<>();
      links.inScopeAt(
          node,
          Direction.BOTH,
          ends::clear,
          (link, other) -> {
            if (!(link.weight > 0)) return;
            neighbours.add(other);
            boolean incoming = scope.projection().directed() && link.start() != Internals.id(node);
            parallel |= !ends.add(incoming ? ~Internals.id(other) : Internals.id(other));
            if (weights.size() < 2) weights.add(link.weight);
            relationships++;
            if (link.digest != 0) watched++;
          });
      return neighbours;
    }
  }
}
