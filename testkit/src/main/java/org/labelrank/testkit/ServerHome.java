package org.labelrank.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A server's folder: its settings, plugins, imports and log. */
final class ServerHome {
  final Path folder;
  final Map<String, String> settings = new LinkedHashMap<>();

  /** Lays it out in place of whatever is there. */
  ServerHome(Path folder) {
    this.folder = folder.toAbsolutePath();
    delete("");
    for (String part : List.of("conf", "plugins", "import"))
      io(() -> Files.createDirectories(this.folder.resolve(part)));
  }

  void copy(Path file, String part) {
    io(
        () ->
            Files.copy(
                file,
                folder.resolve(part).resolve(file.getFileName()),
                StandardCopyOption.REPLACE_EXISTING));
  }

  void writeSettings() {
    io(
        () ->
            Files.write(
                folder.resolve("conf/neo4j.conf"),
                settings.entrySet().stream()
                    .map(entry -> entry.getKey() + "=" + entry.getValue())
                    .toList()));
  }

  Path logFile() {
    return folder.resolve("console.log");
  }

  String log() {
    return io(() -> new String(Files.readAllBytes(logFile()), UTF_8));
  }

  void delete(String part) {
    if (!Files.exists(folder.resolve(part))) return;
    try (Stream<Path> files = Files.walk(folder.resolve(part))) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  interface Io<T> {
    T run() throws IOException;
  }

  static <T> T io(Io<T> action) {
    try {
      return action.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
