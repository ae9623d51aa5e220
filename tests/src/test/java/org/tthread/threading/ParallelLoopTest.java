package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;

class ParallelLoopTest extends PoolFixture {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, Integer.MAX_VALUE})
  void runsEachIntOnceUpToTheEndsOfTheType(int stride) {
    for (int low : new int[] {Integer.MIN_VALUE, -500, Integer.MAX_VALUE - 999}) {
      Queue<Integer> seen = new ConcurrentLinkedQueue<>();
      TLoopResult result = TParallel.forRange(stride, low, low + 999, i -> seen.add(i - low));
      assertThat(seen.stream().sorted().toList())
          .isEqualTo(IntStream.range(0, 1000).boxed().toList());
      assertThat(result.isCompleted()).isTrue();
      assertThat(result.getLowestBreakIteration()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, Integer.MAX_VALUE})
  void runsEachLongOnceUpToTheEndsOfTheType(int stride) {
    for (long low : new long[] {Long.MIN_VALUE, -500, Integer.MAX_VALUE, Long.MAX_VALUE - 999}) {
      Queue<Integer> seen = new ConcurrentLinkedQueue<>();
      TParallel.forRangeLong(stride, low, low + 999, i -> seen.add(Math.toIntExact(i - low)));
      assertThat(seen.stream().sorted().toList())
          .isEqualTo(IntStream.range(0, 1000).boxed().toList());
    }
  }

  @Test
  void anEmptyRangeRunsNothingAndEqualBoundsRunOnce() {
    Queue<Number> seen = new ConcurrentLinkedQueue<>();
    assertThat(TParallel.forRange(0, -1, i -> seen.add(i)).isCompleted()).isTrue();
    TParallel.forRange(Integer.MAX_VALUE, Integer.MIN_VALUE, i -> seen.add(i));
    TParallel.forRangeLong(Long.MAX_VALUE, Long.MIN_VALUE, i -> seen.add(i));
    TParallel.forRange(5, 5, i -> seen.add(i));
    assertThat(seen).containsExactly(5);
  }

  @Test
  void everyFormRunsItsRangeAndGivesAResult() {
    LongAdder sum = new LongAdder();
    TParallel.LongBody withState =
        (i, state) -> {
          assertThat(state.isStopped() || state.isFaulted() || state.shouldExit()).isFalse();
          sum.add(i);
        };
    assertThat(
            List.of(
                TParallel.forRange(1, 3, (i, state) -> withState.accept(i, state)),
                TParallel.forRangeLong(1, 3, withState),
                TParallel.forRangeLong(1, 3, i -> sum.add(i))))
        .allMatch(TLoopResult::isCompleted);
    assertThat(sum.sum()).isEqualTo(18);
  }

  @Test
  void withoutAStrideAFewSlowIndicesAreSpreadOverTheThreads() {
    CyclicBarrier all = new CyclicBarrier(4);
    AtomicInteger met = new AtomicInteger();
    TParallel.forRange(
        0,
        1,
        4,
        i -> {
          assertThatCode(() -> all.await(30, TimeUnit.SECONDS)).doesNotThrowAnyException();
          met.incrementAndGet();
        },
        pool);
    assertThat(met).hasValue(4);
  }

  @Test
  void aStrideKeepsNeighboursOnOneThread() {
    Thread[] runners = new Thread[100];
    TParallel.forRange(
        10,
        0,
        99,
        i -> {
          runners[i] = Thread.currentThread();
          TThread.sleep(1);
        });
    for (int i = 0; i < runners.length; i++) {
      assertThat(runners[i]).isNotNull().isSameAs(runners[i - i % 10]);
    }
    assertThatThrownBy(() -> TParallel.forRange(-1, 0, 1, i -> {}))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void breakStillRunsLowerIndices() {
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    TLoopResult result =
        TParallel.forRange(
            10,
            0,
            19,
            (i, state) -> {
              seen.add(i);
              if (i == 0) {
                Await.until(
                    "the loop is broken", () -> state.getLowestBreakIteration().isPresent());
                assertThat(state.shouldExit()).isFalse();
              } else if (i == 12) {
                state.breakLoop();
                assertThatThrownBy(state::stop).isInstanceOf(IllegalStateException.class);
              }
            },
            pool);
    assertThat(seen).hasSameElementsAs(IntStream.rangeClosed(0, 12).boxed().toList());
    assertThat(result.isCompleted()).isFalse();
    assertThat(result.getLowestBreakIteration()).hasValue(12);
  }

  @Test
  void stopDoesNotRunLowerIndices() {
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    TLoopResult result =
        TParallel.forRange(
            10,
            0,
            19,
            (i, state) -> {
              seen.add(i);
              if (i == 0) {
                Await.until("the loop is stopped", state::isStopped);
                assertThat(state.shouldExit()).isTrue();
              } else {
                state.stop();
                assertThatThrownBy(state::breakLoop).isInstanceOf(IllegalStateException.class);
              }
            },
            pool);
    assertThat(seen).contains(10).isSubsetOf(0, 10);
    assertThat(result.isCompleted()).isFalse();
    assertThat(result.getLowestBreakIteration()).isEmpty();
  }

  @Test
  void theWidestRangeEndsAtItsLowestBreak() {
    TLoopResult result =
        TParallel.forRangeLong(
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            (i, state) -> {
              if (i >= Long.MIN_VALUE + 100) {
                state.breakLoop();
              }
            });
    assertThat(result.getLowestBreakIteration()).hasValue(Long.MIN_VALUE + 100);
  }

  @Test
  void aFailingBodyEndsItsLoopOnceTheOthersHaveReturned() {
    AtomicBoolean otherReturned = new AtomicBoolean();
    Error failure = new Error("body");
    assertThatThrownBy(
            () ->
                TParallel.forRangeLong(
                    1,
                    0,
                    Long.MAX_VALUE,
                    (i, state) -> {
                      if (i == 0) {
                        go.waitFor();
                        throw failure;
                      }
                      go.setEvent();
                      Await.until("the loop fails", state::isFaulted);
                      otherReturned.set(true);
                    },
                    pool))
        .isInstanceOfSatisfying(
            EAggregateException.class,
            e -> assertThat(e.getInnerExceptions()).containsExactly(failure));
    assertThat(otherReturned).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 100})
  void nestedLoopsFinish(int maxThreads) {
    TThreadPool small = Pools.of(Math.min(2, maxThreads), maxThreads);
    AtomicInteger runs = new AtomicInteger();
    ITask task =
        TTask.run(
            () ->
                TParallel.forRange(
                    1,
                    1,
                    20,
                    i ->
                        TParallel.forRange(
                            1,
                            1,
                            20,
                            j -> TParallel.forRange(1, 1, 20, k -> runs.incrementAndGet(), small),
                            small),
                    small),
            small);
    assertThat(task.waitFor(Await.PATIENCE)).isTrue();
    assertThat(runs).hasValue(8000);
    Pools.drain(small);
  }

  @Test
  void aSlowIndexHoldsUpOnlyASmallShareOfItsLoop() {
    AtomicInteger done = new AtomicInteger();
    TParallel.forRange(
        0,
        0,
        1599,
        index -> {
          if (index == 0) {
            Await.until("the others have run", () -> done.get() >= 1500);
          }
          done.incrementAndGet();
        },
        pool);
    assertThat(done).hasValue(1600);
  }

  @Test
  void aBrokenLoopDoesNotGoThroughTheRestOfItsRange() {
    TLoopResult result =
        TParallel.forRangeLong(1, 0, Long.MAX_VALUE, (index, state) -> state.breakLoop(), pool);
    assertThat(result.getLowestBreakIteration()).hasValue(0);
  }
}
