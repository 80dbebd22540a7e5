package org.labelrank.drawings;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.CommunityProfile;
import org.labelrank.engine.Selection;
import org.labelrank.live.TenantGate;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** A drawing of communities as nodes. One that has a value of {@code figure} is named by that. */
public record CommunityPicture(
    Selection.Overview overview, Colours.By by, @Nullable String figure) {
  public Set<Long> ids() {
    return overview.communities().stream().map(each -> each.row().id()).collect(Collectors.toSet());
  }

  /** {@code stored} has the community nodes, by id. */
  public GraphRow draw(Transaction tx, TenantGate gate, Naming naming, Map<Long, Node> stored) {
    List<CommunityProfile> communities = overview.communities();
    List<List<Naming.Real>> central =
        communities.stream()
            .map(
                each ->
                    gate.nodes(tx, each.central())
                        .flatMap(node -> Stream.ofNullable(Naming.Real.of(node)))
                        .toList())
            .toList();
    Map<Long, Object> members = naming.names(central.stream().flatMap(List::stream).toList());
    List<List<String>> names =
        IntStream.range(0, communities.size())
            .mapToObj(
                i ->
                    byFigure(communities.get(i))
                        .or(() -> title(stored.get(communities.get(i).row().id())))
                        .map(List::of)
                        .orElseGet(
                            () ->
                                central.get(i).stream()
                                    .map(real -> String.valueOf(members.get(real.id())))
                                    .toList()))
            .toList();
    List<String> leading = names.stream().map(all -> all.isEmpty() ? "?" : all.get(0)).toList();
    Captions captions = new Captions(leading);
    Colours colours =
        new Colours(
            by,
            communities.stream()
                .collect(Collectors.toMap(each -> each.row().id(), each -> each.figures().size())),
            overview.sketch().links().stream()
                .map(
                    link ->
                        List.of(
                            overview.sketch().ids()[link.from()],
                            overview.sketch().ids()[link.to()]))
                .toList());
    List<@Nullable Node> nodes = new ArrayList<>();
    for (int i = 0; i < communities.size(); i++) {
      CommunityProfile each = communities.get(i);
      long id = each.row().id();
      nodes.add(
          Virtual.node(
              colours.labels(id, List.of()),
              Captions.with(
                  captions.ofCommunity(each.figures().size(), leading.get(i), id),
                  Map.of(
                      "name",
                      String.join(", ", names.get(i)),
                      "communityId",
                      id,
                      "size",
                      (long) each.figures().size(),
                      "conductance",
                      each.figures().real("conductance"),
                      "level",
                      (long) each.level(),
                      "childCount",
                      (long) each.children()))));
    }
    return Picture.row(
        overview.sketch(),
        nodes,
        overview.sketch().links().stream()
            .flatMap(link -> Picture.link(nodes, link, false).stream())
            .toList());
  }

  private Optional<String> byFigure(CommunityProfile community) {
    return Optional.ofNullable(figure == null ? null : community.figures().get(figure))
        .map(
            value ->
                value instanceof Double real && Double.isFinite(real) && Math.abs(real) < 1000
                    ? new BigDecimal(real)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                    : String.valueOf(value instanceof Double large ? Math.round(large) : value));
  }

  private static Optional<String> title(@Nullable Node stored) {
    Naming.Real real = Naming.Real.of(stored);
    return Stream.of("title", "name")
        .flatMap(
            key ->
                real != null
                        && real.properties().get(key) instanceof String title
                        && !title.isBlank()
                    ? Stream.of(title)
                    : Stream.empty())
        .findFirst();
  }
}
