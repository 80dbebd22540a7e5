package org.labelrank.drawings;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.labelrank.engine.Lineage;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** A drawing of a community's past, with a node for each stage. */
public record LineagePicture(Lineage lineage, int limit, Colours.By by) {
  public GraphRow draw() {
    List<Lineage.Stage> stages = lineage.stages(limit);
    Colours colours =
        new Colours(
            by,
            stages.stream()
                .collect(
                    Collectors.toMap(Lineage.Stage::id, stage -> (int) stage.size(), Math::max)),
            lineage.steps(stages).stream()
                .map(step -> List.of(step.from().id(), step.to().id()))
                .toList());
    boolean oneDay =
        stages.stream().map(stage -> time(stage).toLocalDate()).distinct().count() <= 1;
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(oneDay ? "HH:mm'utc'" : "MM-dd'utc'", Locale.ENGLISH);
    Map<Lineage.Stage, Node> nodes = new LinkedHashMap<>();
    for (Lineage.Stage stage : stages) {
      Map<String, Object> properties =
          new TreeMap<>(
              Map.of(
                  "communityId",
                  stage.id(),
                  "version",
                  stage.version(),
                  "time",
                  time(stage),
                  "name",
                  "Community "
                      + stage.id()
                      + (stage.size() == 0 ? " ended" : "")
                      + " at version "
                      + stage.version()));
      Lineage.Turn turn = lineage.turnAt(stage);
      if (turn != null) properties.putAll(Map.of("joined", turn.joined(), "left", turn.left()));
      if (stage.size() >= 0) properties.put("size", stage.size());
      String when = format.format(time(stage));
      nodes.put(
          stage,
          Virtual.node(
              colours.labels(stage.id(), List.of()),
              Captions.with(Captions.ofStage(stage.size(), when, stage.id()), properties)));
    }
    List<Relationship> arrows =
        lineage.steps(stages).stream()
            .map(
                step ->
                    Virtual.relationship(
                        requireNonNull(nodes.get(step.from())),
                        requireNonNull(nodes.get(step.to())),
                        step.kind().name(),
                        Map.of()))
            .toList();
    return Picture.row(
        List.copyOf(nodes.values()),
        arrows,
        arrows.size(),
        Math.max(arrows.size(), lineage.stepCount()),
        lineage.stageCount() - stages.size());
  }

  private static ZonedDateTime time(Lineage.Stage stage) {
    return Instant.ofEpochMilli(stage.time()).atZone(ZoneOffset.UTC);
  }
}
