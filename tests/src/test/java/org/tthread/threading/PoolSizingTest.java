package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

/** How many threads a pool has, tick by tick. The test is the watch's clock. */
class PoolSizingTest {
  private static final int TICKS_IN_TWO_SECONDS = 40;

  @RegisterExtension final Logs logs = new Logs();

  private final Duration warningDelay = Deadlocks.getWarningDelay();
  private final JobQueue queue = new JobQueue();
  private final AtomicInteger begun = new AtomicInteger();
  private final Semaphore permits = new Semaphore(0);
  private PoolExecutor workers;
  private PoolSizer watch;
  private volatile boolean over;

  @AfterEach
  void end() {
    Deadlocks.setWarningDelay(warningDelay);
    over = true;
    permits.release(1000);
    workers.shutdown();
    Await.until("the threads end", () -> workers.getPoolSize() == 0);
  }

  private void pool(int min, int max) {
    workers = new PoolExecutor(new TThreadPool(), queue, min, max);
    watch = new PoolSizer(workers);
  }

  private Job job(Executable body) {
    return new Job() {
      @Override
      public void run() {
        begun.incrementAndGet();
        assertThatCode(body::execute).doesNotThrowAnyException();
      }
    };
  }

  /** Adds jobs as the pool does, but without starting a watch. */
  private void submit(int count, Executable body) {
    for (int i = 0; i < count; i++) {
      queue.submit(job(body));
    }
    workers.growTo(workers.min);
  }

  private void compute() {
    while (!over) {
      Thread.onSpinWait();
    }
  }

  private void awaitThreads(int size, int blocked) {
    assertThat(workers.getPoolSize()).isEqualTo(size);
    Await.until(
        "all are in place",
        () ->
            begun.get() >= size
                && workers.threads.stream().filter(each -> each.job != null).count() == size
                && workers.threads.stream()
                        .filter(each -> each.getState() == Thread.State.WAITING)
                        .count()
                    == blocked
                && permits.getQueueLength() == blocked);
  }

  private void tick(int count) {
    for (int i = 0; i < count; i++) {
      watch.tick();
    }
  }

  @Test
  void threadsThatAllBlockDoubleAtEverySecondTickUpToTheMaximum() {
    pool(2, 11);
    submit(20, permits::acquire);
    for (int size : new int[] {2, 4, 8}) {
      awaitThreads(size, size);
      tick(1);
      assertThat(workers.getPoolSize()).as("one look proves nothing").isEqualTo(size);
      tick(1);
    }
    awaitThreads(11, 11);
  }

  @Test
  void eachBlockedThreadIsReplacedByOne() {
    pool(3, 20);
    submit(2, permits::acquire);
    submit(10, this::compute);
    awaitThreads(3, 2);
    tick(2);
    awaitThreads(5, 2);
    tick(TICKS_IN_TWO_SECONDS);
    assertThat(workers.getPoolSize()).isEqualTo(5);
    tick(1);
    awaitThreads(6, 2);
  }

  @Test
  void threadsThatComputeGetAnotherAfterTwoSecondsAndThenAfterFour() {
    pool(1, 3);
    submit(10, this::compute);
    for (int size = 1; size < 3; size++) {
      awaitThreads(size, 0);
      tick(size * TICKS_IN_TWO_SECONDS);
      assertThat(workers.getPoolSize()).isEqualTo(size);
      tick(1);
    }
    awaitThreads(3, 0);
  }

  @Test
  void threadsThatWereBlockedAndNowComputeRetireAsTheirJobsEnd() {
    pool(1, 20);
    AtomicBoolean firstMayEnd = new AtomicBoolean();
    CountDownLatch computing = new CountDownLatch(1);
    submit(
        1,
        () -> {
          permits.acquire();
          computing.countDown();
          while (!firstMayEnd.get() && !over) {
            Thread.onSpinWait();
          }
        });
    submit(5, this::compute);
    awaitThreads(1, 1);
    tick(2);
    awaitThreads(2, 1);
    permits.release();
    Await.open(computing);
    tick(1);
    firstMayEnd.set(true);
    Await.until("one has retired", () -> workers.threads.size() == 1);
    assertThat(begun).hasValue(2);
  }

  @Test
  void aThreadInIoIsBlockedForAsLongAsItLasts() throws IOException {
    pool(1, 20);
    Pipe pipe = Pipe.open();
    try (var sink = pipe.sink()) {
      submit(1, () -> pipe.source().read(ByteBuffer.allocate(1)));
      submit(5, this::compute);
      awaitReading();
      tick(2);
      awaitThreads(2, 0);
      // The next is added for the stall, and as soon as in a pool of one that computes.
      tick(TICKS_IN_TWO_SECONDS + 1);
      awaitThreads(3, 0);
    }
  }

  @Test
  void aWaitOfTheLibrarysIsReplacedWithoutATickAndOnlyWhileItLasts() {
    pool(1, 20);
    TEvent go = new TEvent(true, false);
    CountDownLatch resumed = new CountDownLatch(1);
    submit(
        1,
        () -> {
          permits.acquire();
          go.waitFor();
          resumed.countDown();
          compute();
        });
    submit(3, this::compute);
    permits.release();
    Await.until("the next has begun", () -> begun.get() == 2);
    go.setEvent();
    Await.open(resumed);
    assertThat(workers.getPoolSize()).isEqualTo(2);
    workers.shrinkTo(1);
    assertThat(workers.target).isOne();
  }

  @Test
  void aJobThatComesWhileAThreadWaitsInTheLibraryGetsAnotherAtOnce() {
    pool(1, 20);
    TEvent go = new TEvent(true, false);
    submit(1, go::waitFor);
    Await.until(
        "it sleeps for good, and so has told the pool",
        () ->
            workers.threads.stream()
                .anyMatch(
                    each -> Await.isBlocked(each) && each.getState() == Thread.State.WAITING));
    workers.submitJob(job(go::setEvent));
    assertThat(workers.target).isEqualTo(2);
  }

  @Test
  void onlyThreadsBeyondTheMinimumAreQuickToRetire() {
    long usual = TimeUnit.SECONDS.toNanos(20);
    pool(1, 20);
    submit(2, permits::acquire);
    awaitThreads(1, 1);

    assertThat(workers.idleNanos()).isEqualTo(usual);
    tick(2);
    awaitThreads(2, 2);
    assertThat(workers.idleNanos()).isLessThan(usual);
  }

  @Test
  void threadsThatBlockBrieflyAreKept() {
    pool(1, 20);
    submit(20, permits::acquire);
    for (int size : new int[] {1, 2}) {
      awaitThreads(size, size);
      tick(2);
    }
    awaitThreads(4, 4);
    tick(1);
    assertThat(workers.target).isEqualTo(4);
  }

  @Test
  void aJobThatNothingNeedsGetsNoThreadOfItsOwn() {
    pool(1, 20);
    submit(1, this::compute);
    awaitThreads(1, 0);
    queue.submit(
        new Job() {
          @Override
          public void run() {}

          @Override
          boolean isNeeded() {
            return false;
          }
        });
    tick(2 * TICKS_IN_TWO_SECONDS);
    assertThat(workers.getPoolSize()).isOne();
    assertThat(queue.taken()).isOne();
  }

  @Test
  void aJobCountsOnAnIdleThreadButNotOnOneThatHasRetired() {
    pool(1, 1);
    for (int round = 1; round <= 2; round++) {
      int jobs = round;
      boolean woken = queue.submit(job(() -> {}));
      assertThat(woken).isEqualTo(round == 2);
      workers.growTo(1);
      Await.until(
          "it idles",
          () -> begun.get() == jobs && workers.threads.stream().anyMatch(Await::isBlocked));
    }
    workers.idleNanos = 1_000_000;
    queue.submit(job(() -> {})); // Its next wait is the short one.
    Await.until("it retires", () -> workers.getPoolSize() == 0);
    Job late = job(() -> {});
    assertThat(queue.submit(late)).isFalse();
    queue.withdraw(late);
  }

  @Test
  void aFullPoolThatIsStuckWarnsOnceAfterTheDelay() {
    Deadlocks.setWarningDelay(Duration.ofSeconds(1));
    pool(2, 2);
    submit(5, permits::acquire);
    for (int stall = 1; stall <= 2; stall++) {
      awaitThreads(2, 2);
      tick(20);
      assertWarnings(stall - 1);
      tick(30);
      assertWarnings(stall);
      permits.release();
      int next = 2 + stall;
      Await.until("a job has started", () -> begun.get() == next);
    }
    assertThat(logs.warnings().get(0)).contains("none of its 3 waiting jobs for 1000 ms");
  }

  private void assertWarnings(int count) {
    Await.until("the log is written", () -> !Threads.isAnyNamed("TThread report"));
    assertThat(logs.warnings()).hasSize(count);
  }

  @Test
  void noMoreThreadsStartThanThereAreJobs() {
    pool(5, 20);
    submit(2, permits::acquire);
    assertThat(workers.getPoolSize()).isEqualTo(2);
  }

  @Test
  void aThreadThatWaitsInTheLibraryKeepsItsStandIn() {
    pool(2, 20);
    submit(5, permits::acquire);
    workers.addWaiting(1);
    awaitThreads(3, 3);
    workers.shrinkTo(2);
    assertThat(workers.target).isEqualTo(3);
  }

  @Test
  void aThreadThatTurnsFromComputingToIoIsNoticedWithinTenTicks() throws IOException {
    pool(1, 20);
    Pipe pipe = Pipe.open();
    AtomicBoolean read = new AtomicBoolean();
    try (var sink = pipe.sink()) {
      submit(
          1,
          () -> {
            while (!read.get()) {
              Thread.onSpinWait();
            }
            pipe.source().read(ByteBuffer.allocate(1));
          });
      submit(1, permits::acquire);
      awaitThreads(1, 0);
      tick(4);
      read.set(true);
      awaitReading();
      tick(10);
      assertThat(workers.getPoolSize()).isEqualTo(2);
    }
  }

  private void awaitReading() {
    Await.until(
        "it reads",
        () ->
            workers.threads.stream()
                .flatMap(thread -> Stream.of(thread.getStackTrace()).limit(1))
                .anyMatch(frame -> frame.getMethodName().equals("read0")));
  }
}
