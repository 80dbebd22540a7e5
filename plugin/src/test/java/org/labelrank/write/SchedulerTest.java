package org.labelrank.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.ConstraintViolationException;

class SchedulerTest {
  private static final Workers ALONE = new Workers(1, Control.NONE);

  private final List<List<Long>> commits = new ArrayList<>();
  private final Set<Long> held = new HashSet<>();
  private final Set<Long> refusedAtCommit = new HashSet<>();
  private final Set<Long> refusedAtOnce = new HashSet<>();
  private int transactions;
  private int cost = 1;
  private long now;

  private final Scheduler<List<Long>> scheduler = new Scheduler<>(this::transact, () -> now);
  private final Owed<List<Long>> first = scheduler.register(this::write);
  private final Owed<List<Long>> second = scheduler.register(this::write);

  private void transact(Predicate<List<Long>> work) {
    transactions++;
    List<Long> tx = new ArrayList<>();
    if (!work.test(tx)) return;
    if (tx.stream().anyMatch(refusedAtCommit::contains))
      throw new IllegalArgumentException("a trigger");
    commits.add(tx);
  }

  private int write(List<Long> tx, long key) {
    if (held.contains(key)) return Item.HELD;
    tx.add(key);
    if (refusedAtOnce.contains(key)) throw new ConstraintViolationException("not unique");
    return cost;
  }

  private void drain() {
    while (scheduler.idleNanos() == 0) scheduler.writeSome(ALONE, 1);
  }

  private List<Long> written() {
    return commits.stream().flatMap(List::stream).toList();
  }

  @Test
  void eachKeyIsWrittenOnceHoweverLargeAndHoweverOftenAdded() {
    List<Long> keys = List.of(0L, 63L, 64L, -1L, 1152944594351030279L);
    for (int i = 0; i < 3; i++) keys.forEach(first::add);
    drain();
    assertThat(written()).containsExactlyInAnyOrderElementsOf(keys);
    assertThat(scheduler.idleNanos()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aSmallUpdateOfAnyKindIsInTheNextBatch() {
    LongStream.range(0, 100_000).forEach(first::add);
    first.add(-1);
    second.add(-2);
    scheduler.writeSome(ALONE, 1);
    assertThat(commits.get(0)).contains(-1L, -2L);
  }

  @Test
  void aCallerWhoWaitsCatchesAKeyThatIsFreeForAMoment() {
    held.add(1L);
    refusedAtOnce.add(2L);
    LongStream.of(1, 2).forEach(first::add);
    for (int millis = 0; millis < 1001; millis++, now += 1_000_000) drain();
    held.clear();
    refusedAtOnce.clear();
    scheduler.retryHeldIfFew();
    drain();
    assertThat(written()).containsExactly(1L);
  }

  @Test
  void heldKeysWaitBehindAllOthersAndEverLonger() {
    LongStream.range(0, 20_000)
        .forEach(
            key -> {
              held.add(key);
              first.add(key);
            });
    drain();
    now += 1_000_000_000;
    second.add(-1);
    scheduler.writeSome(ALONE, 1);
    assertThat(written()).containsExactly(-1L);

    transactions = 0;
    for (int millis = 0; millis < 10_000; millis++, now += 1_000_000) drain();
    assertThat(transactions).as("five batches, four times a second").isBetween(200, 240);
    assertThat(scheduler.isHeldSince(0)).isTrue();
    held.clear();
    now += scheduler.idleNanos();
    drain();
    assertThat(scheduler.size()).isZero();
  }

  @Test
  void aRefusedKeyLeavesNoTraceAndHoldsUpNoOther() {
    LongStream.range(0, 1000).forEach(first::add);
    refusedAtCommit.add(7L);
    LongStream.range(500, 900).forEach(refusedAtOnce::add);
    assertThat(scheduler.writeWith((tx, allWritten) -> tx.add(allWritten ? -2L : -1L))).isTrue();
    drain();
    assertThat(written()).hasSize(600).startsWith(-1L).doesNotContain(-2L, 7L, 500L);
    assertThat(List.of(scheduler.size(), scheduler.refused())).containsExactly(0, 401);
    assertThat(first.refusal(key -> "why: ")).contains("why: not unique");
    refusedAtCommit.clear();
    refusedAtOnce.clear();
    scheduler.retryAll();
    drain();
    assertThat(written()).hasSize(1001);
  }

  @Test
  void aKindWithLargerBatchesFillsThemAndLeavesRoomForOthers() {
    Owed<List<Long>> large =
        scheduler.register(
            new Item<>() {
              @Override
              public int write(List<Long> tx, long key) {
                return SchedulerTest.this.write(tx, key);
              }

              @Override
              public boolean isThreadSafe() {
                return true;
              }

              @Override
              public int batchSize() {
                return 6000;
              }
            });
    large.addAll(LongStream.range(0, 13_000).toArray());
    first.add(-1);
    drain();
    assertThat(commits.stream().map(List::size)).startsWith(6000, 1, 6000);
    assertThat(written()).hasSize(13_001).doesNotHaveDuplicates();
  }

  @Test
  void aTransactionIsBoundedByWhatItWrites() {
    cost = 1000;
    LongStream.range(0, 100).forEach(first::add);
    drain();
    assertThat(written()).hasSize(100);
    assertThat(commits).allMatch(tx -> cost * (tx.size() - 1) < Batch.MAX_CHANGES);
  }

  @Test
  void nothingIsLostWhenTheLastPartOrTheDatabaseFails() {
    first.add(1);
    assertThat(scheduler.writeWith((tx, allWritten) -> false)).isFalse();
    assertThatThrownBy(
            () ->
                scheduler.writeWith(
                    (tx, allWritten) -> {
                      throw new IllegalStateException("disk full");
                    }))
        .hasMessage("disk full");
    drain();
    assertThat(written()).containsExactly(1L);
  }
}
