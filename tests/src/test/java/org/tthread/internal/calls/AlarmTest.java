package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.Classes;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

class AlarmTest {
  @RegisterExtension final Logs logs = new Logs();

  private final List<String> rung = new CopyOnWriteArrayList<>();

  private class Named extends Alarm {
    private final String name;

    Named(String name) {
      this.name = name;
    }

    @Override
    void ring() {}

    @Override
    void announce() {
      rung.add(name);
    }
  }

  @Test
  void alarmsForOneTimeRingInTheOrderInWhichTheyWereMade() {
    List<Named> alarms = List.of(new Named("a"), new Named("b"), new Named("c"));
    try (var held = Calls.ThreadLock.guard()) {
      long now = Alarm.now();
      alarms.forEach(alarm -> alarm.setFor(now));
    }
    Await.until("all have rung", () -> rung.size() == 3);
    assertThat(rung).containsExactly("a", "b", "c");
  }

  @Test
  void anAlarmThatFailsIsLoggedAndRungAgain() {
    AtomicInteger tries = new AtomicInteger();
    try (var held = Calls.ThreadLock.guard()) {
      new Named("a") {
        @Override
        void ring() {
          if (tries.incrementAndGet() == 1) {
            throw new OutOfMemoryError("no room for the call");
          }
        }
      }.setFor(Alarm.now());
    }
    Await.until("it has rung", () -> !rung.isEmpty());
    assertThat(logs.errors()).singleElement().asString().contains("no room for the call");
  }

  @Test
  void aDelayedCallAndTheTimersThreadEndWithTheMainThreadsOffice() {
    Main.CONSOLE.run(
        () -> {
          DelayedCalls.add(null, () -> {}, Duration.ofDays(1).toNanos());
          try (var held = Calls.ThreadLock.guard()) {
            new Named("a").setFor(Alarm.now());
          }
          Await.until("the thread is at work", () -> !rung.isEmpty());
          Classes.doneThreadSynchronization();
          Await.until("it has ended", () -> !Threads.isAnyNamed("TThread timer"));
        });
  }
}
