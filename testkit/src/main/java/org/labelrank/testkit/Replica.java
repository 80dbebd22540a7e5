package org.labelrank.testkit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Another system's copy of the default model's ids, kept from {@code labelrank.changes} alone. */
public final class Replica {
  private final Cypher cypher;
  private final String property;
  private final Map<String, List<Long>> ids;
  private final Set<Long> seen = new HashSet<>();
  private long cursor;

  /** Copies the ids from the model's {@code levelsProperty}. The model must be current. */
  public Replica(Cypher cypher, String property) {
    this.cypher = cypher;
    this.property = property;
    cursor = cypher.call("status").integer("lastChange");
    ids = onNodes();
  }

  /** Takes the changes so far, and fails unless each continues the one before. */
  public void follow() {
    for (Cypher.Row change :
        cypher.run(
            "CALL labelrank.changes({after: $after}) YIELD sequence, elementId, from, to",
            "after",
            cursor)) {
      require(change.integer("sequence") > cursor, change + " is out of order");
      cursor = change.integer("sequence");
      List<Long> before = ids.getOrDefault(change.text("elementId"), List.of());
      require(before.equals(change.list("from")), change + " does not follow " + before);
      List<Long> after = change.list("to");
      if (after.isEmpty()) ids.remove(change.text("elementId"));
      else ids.put(change.text("elementId"), after);
      seen.addAll(after);
    }
  }

  /**
   * Once the model is current: fails unless the copy equals the nodes, and every id that it has
   * seen resolves.
   */
  public void check() {
    follow();
    Map<String, List<Long>> actual = onNodes();
    require(ids.equals(actual), "the copy has " + ids + ", and the nodes have " + actual);
    Set<Long> living = ids.values().stream().flatMap(List::stream).collect(Collectors.toSet());
    for (Cypher.Row fate :
        cypher.run("CALL labelrank.resolve({communityIds: $ids})", "ids", List.copyOf(seen))) {
      require(!fate.text("state").equals("FORGOTTEN"), fate + " is forgotten");
      require(
          !living.contains(fate.integer("givenId")) || fate.text("state").equals("LIVE"),
          fate + " is on a node");
    }
  }

  private Map<String, List<Long>> onNodes() {
    Map<String, List<Long>> found = new HashMap<>();
    for (Cypher.Row node :
        cypher.run(
            "MATCH (n) WHERE n[$key] IS NOT NULL RETURN elementId(n) AS id, [each IN n[$key] | each] AS ids",
            "key",
            property)) found.put(node.text("id"), node.list("ids"));
    return found;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) throw new AssertionError(otherwise);
  }
}
