<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.labelrank</groupId>
    <artifactId>labelrank-parent</artifactId>
    <version>0.5.0</version>
  </parent>

  <artifactId>labelrank-testkit</artifactId>
  <description>Graphs, reference measures and a local server, for tests, benchmarks and the demo. Shares no code with the plugin.</description>

  <dependencies>
    <dependency>
      <groupId>nl.cwts</groupId>
      <artifactId>networkanalysis</artifactId>
      <version>1.3.0</version>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.neo4j.driver</groupId>
      <artifactId>neo4j-java-driver</artifactId>
      <version>${driver.version}</version>
      <!-- Only for the local server: the engine's tests must not get it. -->
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
