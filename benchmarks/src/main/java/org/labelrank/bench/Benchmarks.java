package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;

/** Runs the parts that the command line names, or all. */
public final class Benchmarks {
  private static final List<String> PARTS =
      List.of(
          "speed",
          "louvain",
          "writes",
          "log",
          "deletes",
          "scale",
          "as733",
          "ids",
          "weights",
          "truth",
          "groups",
          "levels",
          "scopes",
          "nodes",
          "touched",
          "window",
          "stalls",
          "overviews",
          "huge",
          "citations",
          "bluetooth",
          "replay",
          "school",
          "rings",
          "alerts",
          "components",
          "summaries",
          "star",
          "batches",
          "infomap",
          "orders",
          "changes",
          "payments",
          "identity",
          "decisions",
          "growth",
          "reloads",
          "undo",
          "keys",
          "plan",
          "hubs",
          "figures",
          "labels",
          "past",
          "burst");
  private static final String USAGE =
      "usage: benchmarks/run [--datasets FOLDER] [--hepth FOLDER] [--baseline FOLDER] [PART ...]\nparts: "
          + String.join(" ", PARTS);

  private final Report report = new Report();
  private final Map<String, Path> folders = new HashMap<>();
  private final Set<String> parts = new LinkedHashSet<>();

  private Benchmarks() {}

  public static void main(String[] arguments) throws IOException {
    Benchmarks run = new Benchmarks();
    for (int i = 0; i < arguments.length; i++) {
      String argument = arguments[i];
      if (PARTS.contains(argument)) run.parts.add(argument);
      else if (List.of("-h", "--help").contains(argument)) exit(0, "");
      else if (!List.of("--datasets", "--hepth", "--baseline").contains(argument))
        exit(2, "Unknown argument: " + argument + "\n");
      else if (++i < arguments.length && Files.isDirectory(Path.of(arguments[i])))
        run.folders.put(argument, Path.of(arguments[i]));
      else exit(2, argument + " must be followed by a folder that exists.\n");
    }
    if (run.parts.isEmpty())
      PARTS.stream().filter(part -> !part.equals("huge")).forEach(run.parts::add);
    run.report.note(
        "%d cores, %s %s, Java %s"
            .formatted(
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"),
                Runtime.version()));
    try {
      for (String part : run.parts) run.run(part);
    } catch (IOException e) {
      exit(1, e + "\n");
    } finally {
      run.report.save();
    }
  }

  private static void exit(int status, String problem) {
    (status == 0 ? System.out : System.err).println(problem + USAGE);
    System.exit(status);
  }

  private void run(String part) throws IOException {
    switch (part) {
      case "speed" -> speed();
      case "louvain" -> {
        if (!parts.contains("speed")) speed();
      }
      case "writes" -> WriteCost.run(report, mainGraph(), folders.get("--baseline"));
      case "log" -> LogGrowth.run(report, folders.get("--baseline"));
      case "deletes" -> DeleteSize.run(report);
      case "levels" -> levels();
      case "scopes" -> ScopeCost.run(report);
      case "nodes" -> {
        Edges edges = mainGraph();
        try (LocalServer server = Servers.load(Floor.install(Servers.named("nodes")), edges)) {
          MirrorCost.run(report, server, edges);
        }
      }
      case "scale" -> Scale.run(report, 1_000_000, 5);
      case "huge" -> Scale.run(report, 10_000_000, 10);
      case "alerts" -> FraudSpeed.alerts(report, mainGraph());
      case "components" -> FraudSpeed.components(report, folders.get("--baseline"));
      case "star" -> Summaries.star(report);
      case "changes" -> ChangeCost.run(report, mainGraph(), folders.get("--baseline"));
      case "payments" -> PaymentCost.run(report, mainGraph());
      case "keys" -> KeyCost.run(report, mainGraph());
      case "plan" -> PlanCost.run(report, mainGraph());
      case "burst" -> Burst.run(report, mainGraph());
      case "figures" -> FigureCost.updates(report);
      case "hubs" -> HubDecisions.run(report);
      case "overviews" -> Stalls.firstOverviews(report, folders.get("--baseline"));
      case "past" -> PastCost.run(report);
      case "stalls" -> Stalls.run(report);
      default -> experiment(part);
    }
  }

  private void speed() throws IOException {
    Edges edges = mainGraph();
    try (LocalServer server =
        Servers.load(Gds.install(Floor.install(Servers.named("speed"))), edges)) {
      double leidenMillis =
          new DetectSpeed(report, server, edges)
              .run(parts.contains("louvain"), folders.get("--baseline"));
      new UpdateSpeed(server, edges).run(report, leidenMillis);
    }
  }

  private void levels() throws IOException {
    Edges edges = mainGraph();
    try (LocalServer server = Servers.load(Servers.named("levels"), edges)) {
      SettingsCost.compare(report, "Levels", server, any -> edges, "levels: 1", "levels: 3");
    }
    report.table("Saving among many groups", "groups", "one update, ms");
    for (int groups : new int[] {5000, 500_000}) {
      Edges triangles = new Edges();
      for (int first = 0; first < 3 * groups; first += 3) triangles.clique(first, first + 3);
      try (LocalServer server = Servers.load(Servers.named("levels"), triangles)) {
        new Cypher(server::query).call("detect", "levels: 2");
        report.row(groups, new UpdateSpeed(server, triangles).oneRelationship());
      }
    }
  }

  private void experiment(String part) throws IOException {
    String option =
        part.equals("citations") && folders.containsKey("--hepth") ? "--hepth" : "--datasets";
    Path folder = folders.get(option);
    if (folder == null) {
      report.note("Skipped " + part + ": it needs " + option + ".");
      return;
    }
    Datasets datasets = new Datasets(folder);
    switch (part) {
      case "as733" -> new Replay("as-733", "day", false).run(report, datasets.steps("as-733"));
      case "ids" -> IdStability.run(report, datasets.steps("as-733"));
      case "weights" -> WeightsAndDirections.run(report, datasets);
      case "groups" -> GroupQuality.run(report, datasets);
      case "touched" -> MirrorCost.touched(report, datasets.edges("email-enron"));
      case "window" -> WindowEvents.run(report, datasets.edges("ca-grqc"));
      case "truth" -> GroundTruth.run(report, datasets);
      case "bluetooth" -> WeeklySets.bluetooth(report, datasets);
      case "replay" -> ReplayCost.run(report, datasets.times("cit-hepth"));
      case "rings" -> {
        RingAlerts.run(report, datasets);
        PaymentCost.rings(report, datasets.times("bitcoin-otc").distinctPairs());
      }
      case "identity" -> new IdentityQuality(datasets).run(report);
      case "decisions" ->
          DecisionCost.run(
              report,
              new IdentityQuality(datasets).atLeast(0.2),
              datasets.truth("historical-people"));
      case "growth" -> {
        Growth.run(report, datasets.times("cit-hepth").distinctPairs());
        Growth.fromSmall(report, datasets);
      }
      case "summaries" -> Summaries.run(report, datasets);
      case "batches" -> Batches.run(report, datasets);
      case "infomap" -> Robustness.groups(report, datasets);
      case "orders" -> Robustness.orders(report, datasets);
      case "reloads" -> new Reloads(report).run(datasets);
      case "labels" -> FigureCost.labels(report, datasets);
      case "undo" -> UndoneMerges.run(report, datasets);
      case "school" -> SchoolFlow.run(datasets);
      default -> {
        if (option.equals("--hepth"))
          new Replay("cit-HepTh", "week", true).run(report, Citations.weeks(folder));
        else WeeklySets.citations(report, datasets);
      }
    }
  }

  private Edges mainGraph() {
    Path folder = folders.get("--datasets");
    report.note("Graph: " + (folder == null ? "generated, since --datasets is not given" : "dblp"));
    return folder == null ? Generator.planted(1_000_000, 1) : new Datasets(folder).edges("dblp");
  }
}
