package org.labelrank.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Checks communities against rules about identity, by brute force.
 *
 * @param links includes the pairs that must be together
 */
public record IdentityOracle(
    Edges links, Edges together, Edges apart, Map<Integer, ?> agree, Map<Integer, ?> differ) {
  /**
   * What is wrong with these levels, coarsest first. Under components, no link may stay cut without
   * a reason.
   */
  public List<String> faults(List<Map<Integer, Long>> levels, boolean components) {
    List<String> faults = new ArrayList<>(Measures.faults(links, levels, Integer.MAX_VALUE));
    Map<Integer, Long> finest = levels.get(levels.size() - 1);
    Map<Integer, Set<Integer>> fellows = new HashMap<>();
    for (Set<Integer> community : Measures.groups(finest)) {
      community.forEach(node -> fellows.put(node, community));
      if (breaks(community)) faults.add(community + " breaks a rule");
    }
    together.forEach(
        (a, b, weight) -> {
          if (!Objects.equals(finest.get(a), finest.get(b)) && !breaks(keptWith(a, b, finest)))
            faults.add(a + " and " + b + " could be together");
        });
    links.forEach(
        (a, b, weight) -> {
          if (!components || Objects.equals(finest.get(a), finest.get(b))) return;
          Set<Integer> both = new HashSet<>(fellows.getOrDefault(a, Set.of()));
          both.addAll(fellows.getOrDefault(b, Set.of()));
          if (!breaks(both)) faults.add("the link of " + a + " and " + b + " is cut for no reason");
        });
    return faults;
  }

  private Set<Integer> keptWith(int first, int second, Map<Integer, Long> ids) {
    Set<Integer> nodes = new HashSet<>(Set.of(first, second));
    for (int size = 0; size < nodes.size(); ) {
      size = nodes.size();
      together.forEach(
          (a, b, weight) -> {
            if ((nodes.contains(a) || nodes.contains(b)) && Objects.equals(ids.get(a), ids.get(b)))
              nodes.addAll(List.of(a, b));
          });
    }
    return nodes;
  }

  private boolean breaks(Set<Integer> nodes) {
    return IntStream.range(0, apart.size())
            .anyMatch(
                e ->
                    apart.source(e) != apart.target(e)
                        && nodes.contains(apart.source(e))
                        && nodes.contains(apart.target(e)))
        || nodes.stream().filter(agree::containsKey).map(agree::get).distinct().count() > 1
        || nodes.stream().filter(differ::containsKey).map(differ::get).distinct().count()
            < nodes.stream().filter(differ::containsKey).count();
  }
}
