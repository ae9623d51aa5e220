package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

class LongFreezeTest {
  @RegisterExtension final Logs logs = new Logs();

  private final List<FreezeReport> heard = new CopyOnWriteArrayList<>();

  @Test
  void aFreezeThatGoesFromCauseToCauseIsReportedThreeTimes() {
    Semaphore next = new Semaphore(0);
    CountDownLatch last = new CountDownLatch(1);
    AtomicInteger looks = new AtomicInteger();
    EventQueue.invokeLater(
        () -> {
          next.acquireUninterruptibly();
          next.acquireUninterruptibly();
          next.acquireUninterruptibly();
          last.countDown();
          next.acquireUninterruptibly();
        });
    Await.until("it waits", next::hasQueuedThreads);
    Runnable stop =
        Watchdog.get()
            .freezes
            .startWatch(
                () -> 10_000_000L + looks.incrementAndGet(),
                (report, nanos) -> heard.add(report),
                true);
    try {
      for (int cause = 1; cause <= 3; cause++) {
        int count = cause;
        Await.until("the cause is reported", () -> heard.size() >= count);
        next.release();
      }
      Await.open(last);
      int seen = looks.get();
      Await.until("it has looked for long", () -> looks.get() > seen + 600);
    } finally {
      stop.run();
      next.release(4);
    }
    Main.onEdt(() -> {});
    Await.until("the watch has ended", () -> !Threads.isAnyNamed("TThread freeze"));
    Await.until("the log is written", () -> !Threads.isAnyNamed("TThread report"));
    assertThat(heard).hasSize(3);
    assertThat(logs.warnings()).filteredOn(line -> line.contains("has not answered")).hasSize(3);
  }
}
