package org.labelrank.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.labelrank.testkit.LocalServer;

/** Puts {@link FloorProcedure} into a server. */
final class Floor {
  private Floor() {}

  static LocalServer install(LocalServer server) throws IOException {
    try (ZipOutputStream jar =
        new ZipOutputStream(Files.newOutputStream(server.home().resolve("plugins/floor.jar")))) {
      for (String type : List.of("FloorProcedure", "FloorProcedure$Took")) {
        String name = "org/labelrank/bench/" + type + ".class";
        try (InputStream code =
            Objects.requireNonNull(Floor.class.getResourceAsStream("/" + name))) {
          jar.putNextEntry(new ZipEntry(name));
          code.transferTo(jar);
        }
      }
    }
    return server;
  }
}
