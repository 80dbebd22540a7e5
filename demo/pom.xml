<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.labelrank</groupId>
    <artifactId>labelrank-parent</artifactId>
    <version>0.5.0</version>
  </parent>

  <artifactId>labelrank-demo</artifactId>
  <description>The demo.</description>

  <dependencies>
    <dependency>
      <groupId>org.neo4j.driver</groupId>
      <artifactId>neo4j-java-driver</artifactId>
      <version>${driver.version}</version>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-testkit</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
    </dependency>
    <!-- These two only order the build: the launcher needs their files. -->
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-server</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
      <type>pom</type>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
