<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.labelrank</groupId>
    <artifactId>labelrank-parent</artifactId>
    <version>0.5.0</version>
  </parent>

  <artifactId>labelrank-engine</artifactId>
  <description>The algorithms, lasting ids and drawings. It has no Neo4j on its class path.</description>

  <dependencies>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <!-- With these, the heap after a collection is exactly what is live. -->
          <argLine>-XX:+UseSerialGC -XX:MarkSweepDeadRatio=0</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
