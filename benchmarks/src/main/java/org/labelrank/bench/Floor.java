package org.labelrank.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.labelrank.testkit.LocalServer;

/** Puts {@link FloorProcedure} into a server. */
final class Floor {
  private Floor() {}

  static LocalServer install(LocalServer server) throws IOException {
    String name = "org/labelrank/bench/FloorProcedure.class";
    try (ZipOutputStream jar =
            new ZipOutputStream(Files.newOutputStream(server.home().resolve("plugins/floor.jar")));
        InputStream code = Objects.requireNonNull(Floor.class.getResourceAsStream("/" + name))) {
      jar.putNextEntry(new ZipEntry(name));
      code.transferTo(jar);
    }
    return server;
  }
}
