package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

class SchedulerTest {
  private static final long DAY = Duration.ofDays(1).toNanos();

  @RegisterExtension final Logs logs = new Logs();

  private final String name = "scheduler " + System.identityHashCode(this);
  private final Scheduler scheduler = new Scheduler(name, 1_000_000);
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
