package org.labelrank.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The processes that run on a server's class path, and the JDK's tools for them. */
final class ServerJvm {
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-XX:+UseG1GC",
          "-XX:+DisableExplicitGC",
          "-XX:-OmitStackTraceInFastThrow",
          "-XX:+ExitOnOutOfMemoryError",
          "--add-opens=java.base/java.nio=ALL-UNNAMED",
          "--add-opens=java.base/java.io=ALL-UNNAMED",
          "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
          "--enable-native-access=ALL-UNNAMED",
          "-Dfile.encoding=UTF-8");

  final List<String> options = new ArrayList<>(JVM_OPTIONS);

  /** Jars whose names start so stay off the class path. */
  final List<String> leftOut = new ArrayList<>();

  private final Path home;

  ServerJvm(Path home) {
    this.home = home;
  }

  ProcessBuilder java(String mainClass, String... arguments) {
    String classPath =
        Stream.concat(
                Build.classPath("demo/server").stream()
                    .filter(
                        jar -> leftOut.stream().noneMatch(jar.getFileName().toString()::startsWith))
                    .map(Path::toString),
                Stream.of(home.resolve("plugins") + File.separator + "*"))
            .collect(Collectors.joining(File.pathSeparator));
    ProcessBuilder java = new ProcessBuilder(tool("java"));
    Stream.of(options, List.of("-cp", classPath, mainClass), List.of(arguments))
        .forEach(java.command()::addAll);
    return java;
  }

  static String output(ProcessBuilder tool, String... arguments) {
    tool.command().addAll(List.of(arguments));
    try {
      Process running = tool.redirectErrorStream(true).start();
      String output = new String(running.getInputStream().readAllBytes(), UTF_8);
      if (running.onExit().join().exitValue() != 0) throw new IllegalStateException(output);
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String tool(String name) {
    return Path.of(
            System.getProperty("server.javaHome", System.getProperty("java.home")), "bin", name)
        .toString();
  }
}
