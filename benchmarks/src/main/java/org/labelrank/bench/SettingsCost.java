package org.labelrank.bench;

import java.util.function.Function;
import java.util.stream.Stream;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** What some settings cost against others, on one graph in one server. They take turns. */
final class SettingsCost {
  private static final int ROUNDS = 3;

  private SettingsCost() {}

  /** The first of the settings is the baseline. */
  static Samples compare(
      Report report,
      String title,
      LocalServer server,
      Function<String, Edges> graphOf,
      String... settings) {
    Cypher cypher = new Cypher(server::query);
    Samples samples = new Samples();
    for (int round = -1; round < ROUNDS; round++) {
      if (round == 0) samples.clear();
      for (String each : settings) {
        samples.time(each + " detect", () -> cypher.call("detect", each));
        if (round == ROUNDS - 1)
          samples.add(
              each + " update", new UpdateSpeed(server, graphOf.apply(each)).oneRelationship());
        // Before any update: those add parallel relationships, and with them stored weights.
        long with = round == 0 ? server.liveHeap() : 0;
        cypher.call("drop", "removeProperties: true");
        if (round == 0) samples.add(each + " heap", (with - server.liveHeap()) / 1e6);
      }
    }
    report.table(title, "settings", "detect, ms", "heap, MB", "one update, ms");
    for (String each : settings) {
      Object[] cells =
          Stream.concat(
                  Stream.of(each),
                  Stream.of(" detect", " heap", " update")
                      .map(
                          what ->
                              Report.number(samples.median(each + what))
                                  + " ("
                                  + Report.times(
                                      samples.median(each + what)
                                          / samples.median(settings[0] + what))
                                  + ")"))
              .toArray();
      report.row(cells);
    }
    return samples;
  }
}
