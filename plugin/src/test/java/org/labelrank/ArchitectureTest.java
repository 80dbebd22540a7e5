package org.labelrank;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "work",
          "graph",
          "partition",
          "classic",
          "cycle",
          "repair",
          "multilevel",
          "components",
          "levels",
          "decisions",
          "view",
          "figures",
          "api",
          "ids",
          "alerts",
          "engine",
          "options",
          "kernel",
          "values",
          "config",
          "scope",
          "memory",
          "read",
          "warnings",
          "write",
          "mirror",
          "journal",
          "legacy",
          "recovery",
          "replay",
          "model",
          "live",
          "drawings",
          "procedures");
  private static final JavaClasses CLASSES =
      new ClassFileImporter().importPaths("target/classes", "../engine/target/classes");

  @Test
  void eachPackageImportsOnlyFromThoseBeforeIt() {
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(0, i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(i, LAYERS.size()))
          .check(CLASSES);
    }
    noClasses().should().resideOutsideOfPackages(packages(0, LAYERS.size())).check(CLASSES);
  }

  @Test
  void theEngineDoesNotKnowNeo4j() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("kernel")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.neo4j..")
        .check(CLASSES);
  }

  @Test
  void internalApisStayInOnePlace() {
    noClasses()
        .that()
        .haveNameNotMatching("org.labelrank.kernel.*|.*LabelRankExtension.*")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.neo4j.kernel.impl..",
            "org.neo4j.kernel.internal..",
            "org.neo4j.internal..",
            "org.neo4j.values..")
        .check(CLASSES);
  }

  @Test
  void thePluginUsesOnlyTheEnginesApi() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(LAYERS.indexOf("options"), LAYERS.size()))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Arrays.stream(packages(0, LAYERS.indexOf("options")))
                .filter(name -> !name.matches(".*[.](work|figures|api|engine)"))
                .toArray(String[]::new))
        .check(CLASSES);
  }

  /** So no user text can end up in a statement. */
  @Test
  void thePluginRunsNoCypher() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org.neo4j.graphdb.Result(Transformer)?")
        .check(CLASSES);
  }

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream()
        .map(name -> "org.labelrank." + name)
        .toArray(String[]::new);
  }
}
