package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Marks a node as a model's, and lists what the model has put on it. It is stored as one text.
 *
 * @param generation when the model was created: one that is dropped and detected anew reuses ids
 * @param label the one that the model gave the node
 * @param keys the properties that the model wrote beside {@link OwnNames#COMMUNITY_PROPERTIES};
 *     null in the first form of the text, which did not list them
 */
record Stamp(String model, long generation, long id, String label, @Nullable List<String> keys) {
  static final Label MARKER = Label.label(OwnNames.COMMUNITY);

  private static final Pattern TEXT = Pattern.compile("(?s)(v2 )?(-?\\d{1,19}) (-?\\d{1,19}) (.*)");

  /** Null unless it is a community node of this model. */
  static @Nullable Stamp of(@Nullable Node node, String model) {
    try {
      if (node == null || !node.hasLabel(MARKER)) return null;
      Matcher text = TEXT.matcher(node.getProperty(OwnNames.STANDS_FOR, "").toString());
      if (!text.matches()) return null;
      boolean listsKeys = text.group(1) != null;
      List<String> names = new ArrayList<>();
      String rest = text.group(4);
      do {
        int from = rest.indexOf(' ') + 1;
        int to = from + Integer.parseInt(rest.substring(0, from - 1));
        names.add(rest.substring(from, to));
        rest = rest.substring(to);
      } while (listsKeys && !rest.isEmpty());
      return !names.get(0).equals(model)
          ? null
          : new Stamp(
              model,
              Long.parseLong(text.group(2)),
              Long.parseLong(text.group(3)),
              listsKeys ? names.get(1) : rest,
              listsKeys ? names.subList(2, names.size()) : null);
    } catch (NotFoundException | NumberFormatException | IndexOutOfBoundsException e) {
      return null;
    }
  }

  /** Visits the model's nodes, and with a null stamp those that have lost theirs. */
  static void forAll(
      Transaction tx, String model, Control control, BiConsumer<Node, @Nullable Stamp> action) {
    if (Internals.countNodes(tx, OwnNames.COMMUNITY) == 0) return;
    Scans.scan(
        tx.findNodes(MARKER),
        control,
        node -> {
          Stamp stamp = of(node, model);
          if (stamp != null || isWiped(node)) action.accept(node, stamp);
        });
  }

  static boolean isWiped(Node node) {
    return node.hasLabel(MARKER) && !node.hasProperty(OwnNames.STANDS_FOR);
  }

  static boolean isRetired(Node node) {
    return node.hasProperty("retiredVersion");
  }

  /** Whether this model may take the node for its community of this id, which is at that level. */
  boolean mayStandFor(Header header, int level, boolean retired) {
    // Seeds carry the communities of a dropped model over.
    return generation == header.createdAt()
        || (header.definition().seedProperty().isSet() && level >= 0 && !retired);
  }

  /** No other community of any model has it, or had it. */
  String key() {
    return UUID.nameUUIDFromBytes(
            (generation + " " + id + " " + model).getBytes(StandardCharsets.UTF_8))
        .toString();
  }

  /** Gives the node this stamp and its label, in place of those that it had. */
  void putOn(Node node, @Nullable Stamp was) {
    if (was != null && !was.label.equals(label)) node.removeLabel(Label.label(was.label));
    if (!node.hasLabel(Label.label(label))) node.addLabel(Label.label(label));
    if (!equals(was)) node.setProperty(OwnNames.STANDS_FOR, text());
  }

  /** Each name follows its length. */
  String text() {
    StringBuilder text =
        new StringBuilder("v2 ").append(generation).append(' ').append(id).append(' ');
    Stream.concat(Stream.of(model, label), requireNonNull(keys).stream())
        .forEach(name -> text.append(name.length()).append(' ').append(name));
    return text.toString();
  }
}
