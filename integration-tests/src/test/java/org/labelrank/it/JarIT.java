package org.labelrank.it;

class JarIT {
  @Test
  void theJarIsSmallAndCannotClash() throws IOException {
    assertThat(Files.size(LocalServer.JAR)).isLessThan(3 << 20);
    try (ZipFile jar = new ZipFile(LocalServer.JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("org/labelrank/"))
          .anyMatch(name -> name.startsWith("org/labelrank/shaded/fastutil/"));
    }
  }
}
