<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.labelrank</groupId>
    <artifactId>labelrank-parent</artifactId>
    <version>0.5.0</version>
  </parent>

  <artifactId>labelrank</artifactId>
  <description>The plugin: target/labelrank.jar.</description>

  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>2.42.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.neo4j.test</groupId>
      <artifactId>neo4j-harness</artifactId>
      <version>${neo4j.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>org.junit.vintage</groupId>
          <artifactId>junit-vintage-engine</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>labelrank</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <!-- These tests end too soon to repay the optimising compiler. Without it, the JVM's default code cache is too small for Neo4j. -->
          <argLine>-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -Xms1g -Xmn600m -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote</argLine>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Shading replaces this jar, and must never get its own output. -->
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <dependencyReducedPomLocation>${project.build.directory}/pom.xml</dependencyReducedPomLocation>
              <minimizeJar>true</minimizeJar>
              <relocations>
                <relocation>
                  <pattern>it.unimi.dsi.fastutil</pattern>
                  <shadedPattern>org.labelrank.shaded.fastutil</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>it.unimi.dsi:*</artifact>
                  <excludes>
                    <exclude>META-INF/**</exclude>
                    <!-- Only overloads that we never call refer to these, which minimising cannot see. -->
                    <exclude>**/*2*ArrayMap*</exclude>
                    <!-- The interfaces stay: they stand in signatures, and Neo4j logs each class that it cannot inspect. -->
                    <exclude>%regex[.*/(floats|shorts|chars|bytes|booleans)/(?!(Float|Short|Char|Byte|Boolean)(2[A-Za-z]+Function|Iterator|Spliterator|Consumer|Comparator)[.]class).*]</exclude>
                    <exclude>**/*BigArrays*</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
