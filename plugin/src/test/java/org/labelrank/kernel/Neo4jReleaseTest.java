package org.labelrank.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Neo4jReleaseTest {
  @ParameterizedTest
  @CsvSource({
    "4.4.30, true",
    "5.9.0, true",
    "5.20.0, true",
    "5.25.1, false",
    "5.26.30, false",
    "2025.01.0, false",
    "2026.10.2, false",
    "dev, false"
  })
  void onlyOlderReleasesAreRefused(String version, boolean refused) {
    assertThat(Neo4jRelease.problem(version) != null).isEqualTo(refused);
  }
}
