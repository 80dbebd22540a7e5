<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.labelrank</groupId>
    <artifactId>labelrank-parent</artifactId>
    <version>0.5.0</version>
  </parent>

  <artifactId>labelrank-integration-tests</artifactId>
  <description>The shaded jar in real server processes, through Bolt and a real browser.</description>

  <dependencies>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-demo</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.labelrank</groupId>
      <artifactId>labelrank-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>neighbours</id>
            <phase>package</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>org.neo4j.procedure</groupId>
                  <artifactId>apoc-core</artifactId>
                  <version>5.26.0</version>
                  <classifier>core</classifier>
                </artifactItem>
                <!-- APOC's exports need it, and the server from Maven lacks it. -->
                <artifactItem>
                  <groupId>com.google.guava</groupId>
                  <artifactId>guava</artifactId>
                  <version>33.4.8-jre</version>
                </artifactItem>
                <artifactItem>
                  <groupId>io.prometheus.jmx</groupId>
                  <artifactId>jmx_prometheus_javaagent</artifactId>
                  <version>1.0.1</version>
                </artifactItem>
              </artifactItems>
              <stripVersion>true</stripVersion>
              <stripClassifier>true</stripClassifier>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>-XX:TieredStopAtLevel=1 -Dfork=${surefire.forkNumber}</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
