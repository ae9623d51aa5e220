package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Threads;

/** What takes a JVM of its own: its start, its end, a pause, and a freeze that cannot be undone. */
class FreezeProcessTest {
  static final class OnlyWatches {
    public static void main(String[] args) {
      Freezes.watch(Duration.ofMillis(8));
      Await.until(
          "the watch has looked",
          () ->
              Thread.getAllStackTraces().keySet().stream()
                  .anyMatch(
                      thread ->
                          thread.getName().equals("TThread freeze watch")
                              && thread.getState() == Thread.State.TIMED_WAITING));
    }
  }

  @Test
  void aWatchNeitherStartsAwtNorKeepsTheJvmAlive() {
    assertThat(Jvm.run(Jvm.main(List.of("-verbose:class"), OnlyWatches.class)).successOutput())
        .contains("watchdog.FreezeWatcher ")
        .doesNotContain("java.awt.Toolkit ", "java.awt.EventQueue ");
  }

  /** Works the main thread hard, and ends by itself once the file exists. */
  static final class Loaded {
    public static void main(String[] args) throws Exception {
      Freezes.watch();
      AtomicInteger calls = new AtomicInteger();
      Runnable call =
          () -> {
            LockSupport.parkNanos(200_000);
            calls.incrementAndGet();
          };
      Threads threads = new Threads();
      for (int i = 0; i < 4; i++) {
        threads.start(
            "sender",
            () -> {
              while (!Files.exists(Path.of(args[0]))) {
                TThread.queue(null, call);
                EventQueue.invokeLater(call);
                TThread.synchronize(null, call);
              }
            });
      }
      Await.until("it is loaded", () -> calls.get() >= 500);
      System.out.println(
          "threads: "
              + Thread.getAllStackTraces().keySet().stream()
                  .map(Thread::getName)
                  .filter(name -> name.startsWith("TThread"))
                  .toList());
      threads.joinAll();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void neitherLoadNorAPauseIsAFreezeAndTheJvmStillEnds(@TempDir Path folder) throws Exception {
    Path stop = folder.resolve("stop");
    try (Jvm jvm =
        new Jvm(
            Jvm.main(List.of("-Dtthread.freeze.warningMs=1000"), Loaded.class, stop.toString()))) {
      jvm.awaitOutput("threads: ");
      Jvm.run(
              new ProcessBuilder(
                  "sh",
                  "-c",
                  "kill -STOP $0 && sleep 1.2 && kill -CONT $0",
                  Long.toString(jvm.pid())))
          .successOutput();
      Files.createFile(stop);
      Jvm.Result result = jvm.awaitExit(Await.PATIENCE);
      assertThat(result.successOutput() + result.err())
          .contains("threads: [TThread freeze watch]")
          .doesNotContain("The main thread");
    }
  }

  static final class TwoMonitors {
    private static final CountDownLatch BOTH = new CountDownLatch(2);

    private static void take(Object first, Object second) {
      synchronized (first) {
        BOTH.countDown();
        Await.open(BOTH);
        synchronized (second) {
          throw new AssertionError("There was no deadlock");
        }
      }
    }

    public static void main(String[] args) {
      Object one = new Object();
      Object other = new Object();
      new Thread(() -> take(one, other), "culprit").start();
      EventQueue.invokeLater(() -> take(other, one));
      Await.until(
          "they deadlock",
          () -> ManagementFactory.getThreadMXBean().findDeadlockedThreads() != null);
      Freezes.watch(
          Duration.ofMillis(20),
          freeze -> {
            System.out.println(
                freeze.deadlock()
                    + " "
                    + freeze.threads().stream().map(Freeze.Party::name).toList());
            Runtime.getRuntime().halt(0);
          });
    }
  }

  @Test
  void twoMonitorsAreAProvenDeadlock() {
    assertThat(Jvm.run(TwoMonitors.class).successOutput())
        .contains("true [AWT-EventQueue-0, culprit]");
  }
}
