package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.labelrank.testkit.Build;

class JarIT {
  @Test
  void theJarIsSmallAndCannotClash() throws IOException {
    assertThat(Files.size(Build.JAR)).isLessThan(4 << 20);
    try (ZipFile jar = new ZipFile(Build.JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("org/labelrank/"))
          .anyMatch(name -> name.startsWith("org/labelrank/shaded/fastutil/"));
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("META-INF/fastutil/LICENSE", "META-INF/fastutil/NOTICE");
    }
  }

  /**
   * Neo4j looks at the methods of every class in a plugin's jar, and logs each that it cannot load.
   */
  @Test
  void everyShadedClassLinks() throws IOException, ClassNotFoundException {
    try (ZipFile jar = new ZipFile(Build.JAR.toFile());
        URLClassLoader loader =
            new URLClassLoader(
                new URL[] {Build.JAR.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      for (String name :
          jar.stream()
              .map(ZipEntry::getName)
              .filter(each -> each.matches("org/labelrank/shaded/.*class"))
              .toList())
        assertThat(
                Class.forName(name.replace(".class", "").replace('/', '.'), true, loader)
                    .getDeclaredMethods())
            .isNotNull();
    }
  }
}
