package org.labelrank.mirror;

import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Marks a node as a model's, whatever users do to its other properties. It is stored as one text.
 *
 * @param generation when the model was created: one that is dropped and detected anew reuses ids
 * @param label the one that the model gave the node
 */
record Stamp(String model, long generation, long id, String label) {
  static final Label MARKER = Label.label(OwnNames.COMMUNITY);

  private static final Pattern TEXT =
      Pattern.compile("(?s)(-?\\d{1,19}) (-?\\d{1,19}) (\\d{1,9}) (.*)");

  /** Null unless it is a community node of this model. */
  static @Nullable Stamp of(@Nullable Node node, String model) {
    try {
      if (node == null || !node.hasLabel(MARKER)) return null;
      Matcher text = TEXT.matcher(node.getProperty(OwnNames.STANDS_FOR, "").toString());
      if (!text.matches()
          || Integer.parseInt(text.group(3)) != model.length()
          || !text.group(4).startsWith(model)) return null;
      return new Stamp(
          model,
          Long.parseLong(text.group(1)),
          Long.parseLong(text.group(2)),
          text.group(4).substring(model.length()));
    } catch (NotFoundException | NumberFormatException e) {
      return null;
    }
  }

  static void forAll(
      Transaction tx, String model, Control control, BiConsumer<Node, Stamp> action) {
    if (Internals.countNodes(tx, OwnNames.COMMUNITY) == 0) return;
    Scans.scan(
        tx.findNodes(MARKER),
        control,
        node -> {
          Stamp stamp = of(node, model);
          if (stamp != null) action.accept(node, stamp);
        });
  }

  static boolean isRetired(Node node) {
    return node.hasProperty("retiredVersion");
  }

  static boolean isKeptBy(Relationship link, String model) {
    return model.equals(link.getProperty(OwnNames.KEPT_BY, null));
  }

  String text() {
    return generation + " " + id + " " + model.length() + " " + model + label;
  }
}
