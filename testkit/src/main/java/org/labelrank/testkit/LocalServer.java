package org.labelrank.testkit;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/**
 * A stock Neo4j Community server in a process of its own, with the shaded jar in its plugins
 * folder. It listens on loopback only, needs no password, and reports no usage.
 */
public final class LocalServer implements AutoCloseable {

  private static final String HOST = "127.0.0.1";

  private final ServerHome home;
  private final ServerJvm jvm;
  private int boltPort;
  private int httpPort;
  private boolean http;
  private volatile @Nullable Process process;
  private volatile @Nullable Driver driver;

  /** Lays out a new home in the folder, in place of whatever is there. */
  public LocalServer(Path home) {
    this.home = new ServerHome(home);
    jvm = new ServerJvm(this.home.folder);
    plugin(Build.JAR);
    heap("1g");
    set("server.default_listen_address", HOST).set("server.default_advertised_address", HOST);
    set("server.directories.import", "import").set("server.memory.pagecache.size", "256m");
    set("dbms.security.auth_enabled", "false").set("db.tx_log.preallocate", "false");
    set("dbms.usage_report.enabled", "false")
        .set("client.allow_telemetry", "false")
        .set("server.bolt.telemetry.enabled", "false");
    if (!Build.isNeo4j5())
      set("dbms.fleet_manager.enabled", "false").set("server.fleet_discovery.enabled", "false");
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
  }

  public LocalServer set(String setting, String value) {
    home.settings.put(setting, value);
    return this;
  }

  public LocalServer heap(String size) {
    jvm.options.removeIf(option -> option.startsWith("-Xmx"));
    return jvmOption("-Xmx" + size);
  }

  public LocalServer jvmOption(String option) {
    jvm.options.add(option);
    return this;
  }

  public LocalServer plugin(Path jar) {
    home.copy(jar, "plugins");
    return this;
  }

  /** Leaves the jars whose names start so off the class path. */
  public LocalServer withoutLibrary(String name) {
    jvm.leftOut.add(name);
    return this;
  }

  public LocalServer withoutLabelRank() {
    home.delete("plugins/" + Build.JAR.getFileName());
    return this;
  }

  /** Copies the file to where LOAD CSV finds it. */
  public void offerForImport(Path file) {
    home.copy(file, "import");
  }

  /** Serves Browser too. Each port is taken if it is free, and any free one if not; 0 means any. */
  public LocalServer withBrowser(int preferredHttpPort, int preferredBoltPort) {
    http = true;
    httpPort = preferredHttpPort;
    boltPort = preferredBoltPort;
    return this;
  }

  /** Returns once the default database answers. */
  public LocalServer start() {
    boltPort = freePort(boltPort);
    httpPort = freePort(httpPort);
    set("server.bolt.listen_address", HOST + ":" + boltPort)
        .set("server.bolt.advertised_address", HOST + ":" + boltPort);
    set("server.http.listen_address", HOST + ":" + httpPort)
        .set("server.http.advertised_address", HOST + ":" + httpPort);
    set("server.http.enabled", Boolean.toString(http));
    ProcessBuilder server =
        jvm.java(
            Build.isNeo4j5()
                ? "org.neo4j.server.CommunityEntryPoint"
                : "org.neo4j.server.Neo4jCommunity",
            "--console-mode",
            "--home-dir=" + home(),
            "--config-dir=" + home().resolve("conf"));
    home.writeSettings();
    process =
        ServerHome.io(
            server.redirectErrorStream(true).redirectOutput(home.logFile().toFile())::start);
    driver =
        GraphDatabase.driver(
            boltUri(),
            AuthTokens.none(),
            Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build());
    awaitDatabase();
    return this;
  }

  private void awaitDatabase() {
    long deadline = System.nanoTime() + 120_000_000_000L;
    while (true) {
      try {
        if (!http || log().contains("Started.")) {
          query("CALL db.ping()", Map.of());
          return;
        }
      } catch (Neo4jException expected) {
        // Not up yet.
      }
      if (!isAlive() || System.nanoTime() - deadline > 0) {
        kill();
        throw new IllegalStateException("Neo4j did not start:\n" + log());
      }
      LockSupport.parkNanos(100_000_000);
    }
  }

  /** Runs a statement in a transaction of its own. */
  public List<Map<String, Object>> query(String statement, Map<String, Object> parameters) {
    try (Session session = session()) {
      return session.run(statement, parameters).list(row -> row.asMap());
    }
  }

  public Session session() {
    return driver().session(SessionConfig.forDatabase("neo4j"));
  }

  public Driver driver() {
    return requireNonNull(driver, "the server is not running");
  }

  public Path home() {
    return home.folder;
  }

  public Path importFolder() {
    return home().resolve("import");
  }

  public String boltUri() {
    return "bolt://" + HOST + ":" + boltPort;
  }

  public String browserUrl() {
    return "http://"
        + HOST
        + ":"
        + httpPort
        + "/browser/?preselectAuthMethod=NO_AUTH&connectURL="
        + boltUri();
  }

  public boolean isAlive() {
    Process current = process;
    return current != null && current.isAlive();
  }

  /** What the server has printed since its last start. */
  public String log() {
    return home.log();
  }

  /** Runs a diagnostic command in the server's JVM. */
  public String jcmd(String... arguments) {
    return ServerJvm.output(
        new ProcessBuilder(ServerJvm.tool("jcmd"), Long.toString(requireNonNull(process).pid())),
        arguments);
  }

  /** Runs neo4j-admin on this home. */
  public String admin(String... arguments) {
    home.writeSettings();
    ProcessBuilder admin = jvm.java("org.neo4j.cli.AdminTool");
    admin
        .environment()
        .putAll(
            Map.of(
                "NEO4J_HOME", home().toString(), "NEO4J_CONF", home().resolve("conf").toString()));
    return ServerJvm.output(admin, arguments);
  }

  /** The bytes of all live objects, after a full collection. */
  public long liveHeap() {
    Matcher total = Pattern.compile("Total\\s+\\d+\\s+(\\d+)").matcher(jcmd("GC.class_histogram"));
    if (!total.find()) throw new IllegalStateException("jcmd gave no histogram");
    return Long.parseLong(total.group(1));
  }

  /** How long its compiler threads have worked. */
  public long compilerNanos() {
    Matcher time =
        Pattern.compile("java\\.ci\\.totalTime=(\\d+)").matcher(jcmd("PerfCounter.print"));
    if (!time.find()) throw new IllegalStateException("jcmd gave no counters");
    return Long.parseLong(time.group(1));
  }

  /** How much the default database's transaction log holds. */
  public long transactionLogBytes() {
    File[] files =
        home()
            .resolve("data/transactions/neo4j")
            .toFile()
            .listFiles((folder, name) -> name.startsWith("neostore.transaction.db"));
    return Arrays.stream(requireNonNull(files)).mapToLong(LocalServer::usedBytes).sum();
  }

  /** An import fills its file with zeros in advance, whatever the settings say. */
  private static long usedBytes(File file) {
    try {
      byte[] bytes = Files.readAllBytes(file.toPath());
      int end = bytes.length;
      while (end > 0 && bytes[end - 1] == 0) end--;
      return end;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An orderly shutdown. */
  public void stop() {
    end(Process::destroy);
  }

  /** As kill -9. */
  public void kill() {
    end(Process::destroyForcibly);
  }

  private synchronized void end(Consumer<Process> signal) {
    Process current = process;
    if (current == null) return;
    signal.accept(current);
    current.onExit().join();
    process = null;
    Driver open = driver;
    if (open != null) open.close();
  }

  /** Kills the server and deletes its data. The logs stay. */
  @Override
  public void close() {
    kill();

    home.delete("data");
  }

  /** On loopback: this one if it is free, and any other if not. */
  public static int freePort(int preferred) {
    try (ServerSocket socket = new ServerSocket(preferred, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      if (preferred == 0) throw new UncheckedIOException(e);
      return freePort(0);
    }
  }
}
