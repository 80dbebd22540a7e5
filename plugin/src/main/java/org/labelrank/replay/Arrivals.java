package org.labelrank.replay;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnFigure;
import org.labelrank.engine.View;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureValues;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Transaction;

/** Describes the links that arrive in one step, by the snapshot before it. */
final class Arrivals {
  private final History history;
  private final @Nullable View before;
  private final Map<String, @Nullable Object> nowhere;

  /** Many links share the community of an end. */
  private final Long2ObjectMap<Map<String, @Nullable Object>> byCommunity =
      new Long2ObjectOpenHashMap<>();

  /** {@code before} is null for the first step. */
  Arrivals(History history, @Nullable View before, List<OwnFigure> figures) {
    this.history = history;
    this.before = before;
    Map<String, @Nullable Object> none = new LinkedHashMap<>();
    figures.forEach(figure -> none.put(figure.name(), null));
    nowhere = end(new long[0], name -> null, none);
    nowhere.put("size", 0L);
  }

  List<Map<String, Object>> in(int step, Transaction tx) {
    List<Map<String, Object>> arrivals = new ArrayList<>();
    history
        .arrivals(step)
        .forEach(
            r -> {
              long carrier = history.carriers.getLong(r);
              Entity link =
                  carrier < 0 ? Internals.node(tx, ~carrier) : Internals.relationship(tx, carrier);
              Object low = endAt((int) (history.ends.getLong(r) >> 32));
              Object high = endAt((int) history.ends.getLong(r));
              boolean descends = history.descending.get(r);
              if (link != null)
                arrivals.add(
                    Map.of(
                        "link",
                        link,
                        "start",
                        descends ? high : low,
                        "end",
                        descends ? low : high));
            });
    return arrivals;
  }

  private Map<String, @Nullable Object> endAt(int place) {
    View view = before;
    long[] ids = view == null ? new long[0] : view.shownIds(history.nodes.id(place));
    if (view == null || ids.length == 0) return nowhere;
    return byCommunity.computeIfAbsent(
        ids[ids.length - 1],
        (long id) -> {
          FigureValues figures = view.figures(id);
          return end(ids, figures::get, figures.own());
        });
  }

  private static Map<String, @Nullable Object> end(
      long[] ids, Function<String, @Nullable Object> builtIn, Map<String, @Nullable Object> own) {
    Map<String, @Nullable Object> end =
        new HashMap<>(Map.of("communityIds", LongList.of(ids), "figures", own));
    for (Figure figure : Figure.BUILT_IN) end.put(figure.name(), builtIn.apply(figure.name()));
    return end;
  }
}
