package org.labelrank.levels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.Subject;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.SmallGroups;

class GroupSplitTest {
  @Test
  void theGroupsOfASchoolAreItsClasses() {
    assumeTrue(Datasets.configured().isPresent(), Datasets.MISSING);
    Datasets datasets = Datasets.configured().orElseThrow();
    Edges edges = datasets.edges("primary-school");
    SmallGroups classes =
        new SmallGroups(edges, List.copyOf(Measures.groups(datasets.truth("primary-school"))));
    assertThat(
            classes.meanF1(
                new Subject(
                        edges,
                        false,
                        Subject.MULTILEVEL,
                        new Granularity(2, Granularity.NO_CAP, 1),
                        1)
                    .ids(1)))
        .isGreaterThan(0.85);
  }
}
