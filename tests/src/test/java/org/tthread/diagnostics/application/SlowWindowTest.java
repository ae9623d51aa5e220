package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.google.common.util.concurrent.Uninterruptibles;
import java.awt.EventQueue;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Freezes;
import org.tthread.internal.support.Names;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/** Trouble that takes time to show: stalls, a backlog, the collector, and a saved report. */
class SlowWindowTest {
  @RegisterExtension final Logs logs = new Logs();

  private final Duration freezeDelay = Deadlocks.getFreezeDelay();
  private final CountDownLatch over = new CountDownLatch(1);

  @BeforeEach
  void useTheEventLoop() {
    Main.reset();
  }

  @AfterEach
  void restore() {
    over.countDown();
    Main.onEdt(() -> {});
    Deadlocks.setFreezeDelay(freezeDelay);
    Await.until(
        "all is said",
        () -> !Threads.isAnyNamed("TThread freeze") && !Threads.isAnyNamed("TThread report"));
  }

  private String awaitWarning(String text) {
    Await.until(
        "it says " + text, () -> logs.warnings().stream().anyMatch(line -> line.contains(text)));
    return logs.warnings().stream().filter(line -> line.contains(text)).findFirst().orElseThrow();
  }

  private void redraw() {
    if (!Uninterruptibles.awaitUninterruptibly(over, Duration.ofMillis(150))) {
      EventQueue.invokeLater(this::redraw);
    }
  }

  @Test
  void manyShortStallsAreReported() {
    try (Freezes watch = Freezes.watch(Duration.ofMillis(700))) {
      EventQueue.invokeLater(this::redraw);
      assertThat(awaitWarning("has stalled").lines().findFirst().orElseThrow())
          .contains("SlowWindowTest.redraw");
    }
  }

  private void appendLine() {
    LockSupport.parkNanos(over.getCount() * 1_000_000);
  }

  @Test
  void anOldBacklogIsReportedWithItsSenderAndNeedsNoWatch() {
    Deadlocks.setFreezeDelay(Duration.ofMillis(500));
    for (int i = 0; i < 50_000; i++) {
      TThread.queue(null, this::appendLine);
    }
    assertThat(awaitWarning("behind"))
        .contains(
            "mostly by " + Names.of(Thread.currentThread()),
            "SlowWindowTest.appendLine",
            "anOldBacklog");
    over.countDown();
    TThread.synchronize(null, () -> {});
  }

  @Test
  void aFreezeIsSavedWhileItLastsAndItsEndIsAdded(@TempDir Path folder) {
    Main.onEdt(() -> {});
    EventQueue.invokeLater(() -> Await.open(over));
    Deadlocks.setFreezeDelay(Duration.ofMillis(200));
    try (Freezes watch = Freezes.watchAndSave(folder)) {
      String saved = awaitWarning("is saved in");
      File file = folder.toFile().listFiles()[0];
      assertThat(saved).contains(file.getName());
      assertThat(contentOf(file))
          .startsWith("The main thread")
          .contains(
              "Java: ",
              "Memory: ",
              "Full thread dump",
              Names.quote(Thread.currentThread().getName()));
      over.countDown();
      Await.until("the end is added", () -> contentOf(file).contains("Where the time went"));
    }
  }

  /** Does nothing but have a heap of many objects collected. */
  static final class Collects {
    static Object[] kept;

    public static void main(String[] args) {
      for (int i = 0; i < 500_000; i++) {
        kept = new Object[] {kept};
      }
      Freezes.watch(
          Duration.ofMillis(500),
          freeze -> {
            if (freeze.summary().contains("collector")) {
              System.out.println(freeze.summary());
              Runtime.getRuntime().halt(0);
            }
          });
      EventQueue.invokeLater(
          () -> {
            while (true) {
              System.gc();
              LockSupport.parkNanos(5_000_000);
            }
          });
    }
  }

  @Test
  void theCollectorIsBlamedWithTheHeapsFigures() {
    assertThat(
            Jvm.run(Jvm.main(List.of("-XX:+UseSerialGC", "-Xmx100m"), Collects.class))
                .successOutput())
        .containsPattern("garbage collector took \\d+ % of the time \\(heap: \\d+ of 9\\d MB");
  }
}
