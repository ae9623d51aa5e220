package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

class SchedulerTest {
  private static final long REST = 50_000_000;
  private static final long DAY = Duration.ofDays(1).toNanos();

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final String name = "scheduler " + System.identityHashCode(this);
  private final Scheduler scheduler = new Scheduler(name, REST);
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @Test
  void tasksWithOneDelayRunInTheOrderInWhichTheyWereScheduled() {
    Scheduler.Entry never = scheduler.schedule(() -> ran.add("never"), Timeouts.FOREVER);
    List.of("a", "b", "c").forEach(each -> scheduler.schedule(() -> ran.add(each), 1_000_000));
    Await.until("all have run", () -> ran.size() >= 3);
    scheduler.cancel(never);
    assertThat(ran).containsExactly("a", "b", "c");
    assertThat(new Scheduler.Entry(5, 1, () -> {})).isLessThan(new Scheduler.Entry(5, 2, () -> {}));
  }

  private Thread runOne() {
    CompletableFuture<Thread> runner = new CompletableFuture<>();
    scheduler.schedule(() -> runner.complete(Thread.currentThread()), 0);
    Await.until("it has run", runner::isDone);
    return runner.join();
  }

  @Test
  void theThreadSleepsUntilTheFirstTaskAndIsWokenForAnEarlierOne() {
    Scheduler.Entry first = scheduler.schedule(() -> {}, DAY);
    Scheduler.Entry second = scheduler.schedule(() -> {}, DAY);
    Await.blocked(runOne());
    runOne();
    assertThat(second.serial()).isGreaterThan(first.serial());
    scheduler.cancel(first);
    scheduler.cancel(second);
  }

  @Test
  void theThreadOutlivesItsLastTaskByHalfASecond() {
    long start = System.nanoTime();
    threads.join(runOne());
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(500_000_000);
  }

  @Test
  void theTasksChangeOnlyUnderTheLock() {
    Contention.assertHeldBack(threads, scheduler, () -> scheduler.cancel(null));
    Contention.assertHeldBack(threads, scheduler, () -> scheduler.schedule(() -> {}, 0));
  }

  @Test
  void aTaskIsNeverEarly() {
    long start = System.nanoTime();
    AtomicLong took = new AtomicLong();
    scheduler.schedule(() -> took.set(System.nanoTime() - start), 30_000_000);
    Await.until("it has run", () -> took.get() > 0);
    assertThat(took.get()).isGreaterThanOrEqualTo(30_000_000);
  }

  @Test
  void aTaskThatFailsIsLoggedAndRunAgain() {
    long start = System.nanoTime();
    AtomicInteger tries = new AtomicInteger();
    scheduler.schedule(
        () -> {
          if (tries.incrementAndGet() == 1) {
            throw new OutOfMemoryError("no room for the call");
          }
          ran.add("a");
        },
        0);
    Await.until("it has run", () -> !ran.isEmpty());
    assertThat(logs.errors()).singleElement().asString().contains("no room for the call");
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(REST);
  }

  @Test
  void theThreadEndsWithTheLastTaskAndANewOneStartsWithTheNext() {
    Scheduler.Entry entry = scheduler.schedule(() -> ran.add("cancelled"), DAY);
    scheduler.schedule(() -> ran.add("first"), 0);
    Await.until("the thread is at work", () -> !ran.isEmpty());
    scheduler.cancel(entry);
    Await.until("it has ended", () -> !Threads.isAnyNamed(name));
    scheduler.schedule(() -> ran.add("second"), 0);
    Await.until("it has run", () -> ran.size() == 2);
    assertThat(ran).containsExactly("first", "second");
  }
}
