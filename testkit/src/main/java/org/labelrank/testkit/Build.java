package org.labelrank.testkit;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** What the Maven build leaves for a server to run on. */
public final class Build {
  public static final Path ROOT =
      Path.of(System.getProperty("project.root", ".")).toAbsolutePath().normalize();
  public static final Path JAR = ROOT.resolve("plugin/target/labelrank.jar");

  private Build() {}

  /** The jars that a module's build has listed in its target folder. */
  public static List<Path> classPath(String module) {
    try {
      return Pattern.compile(File.pathSeparator)
          .splitAsStream(
              Files.readString(ROOT.resolve(module).resolve("target/classpath.txt")).strip())
          .map(Path::of)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("Build first: mvn package", e);
    }
  }

  public static boolean isNeo4j5() {
    return classPath("demo/server").stream()
        .anyMatch(jar -> jar.getFileName().toString().startsWith("neo4j-server-5."));
  }
}
