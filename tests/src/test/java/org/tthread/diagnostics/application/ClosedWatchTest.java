package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.ManualLoop;
import org.tthread.tests.support.Threads;

/** The listener of a watch that has been closed hears no more. */
class ClosedWatchTest {
  private static final Duration LIMIT = Duration.ofMillis(20);

  @RegisterExtension final Logs logs = new Logs();

  private final List<Freeze> heard = new CopyOnWriteArrayList<>();
  private final CountDownLatch examining = new CountDownLatch(1);
  private final CountDownLatch goOn = new CountDownLatch(1);
  private final CountDownLatch thaw = new CountDownLatch(1);
  private final CompletableFuture<ManualLoop> loop = new CompletableFuture<>();

  /** A loop's thread that never answers, and that holds up the watch as it samples the stack. */
  private final Thread frozen =
      new Thread("frozen") {
        @Override
        public void run() {
          try (ManualLoop installed = new ManualLoop().install()) {
            loop.complete(installed);
            Uninterruptibles.awaitUninterruptibly(thaw);
          }
        }

        @Override
        public StackTraceElement[] getStackTrace() {
          if (Stream.of(new Throwable().getStackTrace())
              .anyMatch(frame -> frame.getMethodName().equals("ofFrozen"))) {
            examining.countDown();
            Await.open(goOn);
          }
          return super.getStackTrace();
        }
      };

  @BeforeEach
  void freeze() {
    frozen.setDaemon(true);
    frozen.start();
    Await.until("it is frozen", () -> loop.isDone() && frozen.getState() == Thread.State.WAITING);
  }

  @AfterEach
  void thaw() {
    goOn.countDown();
    thaw.countDown();
    Await.until("the loop is Swing's again", () -> !frozen.isAlive());
    Await.until("all is logged", () -> !Threads.isAnyNamed("TThread report"));
  }

  private static void awaitEndOfWatches() {
    Await.until("the watches have ended", () -> !Threads.isAnyNamed("TThread freeze"));
  }

  @Test
  void aFreezeThatIsBeingExaminedAtTheCloseIsLoggedButNotTold() {
    try (Freezes watch = Freezes.watch(LIMIT, heard::add)) {
      Await.open(examining);
    }
    goOn.countDown();
    awaitEndOfWatches();
    Await.until(
        "the examination has led to a report",
        () -> logs.warnings().stream().anyMatch(line -> line.contains("has not answered")));
    assertThat(heard).isEmpty();
  }

  @Test
  void aFreezeThatOutlastsTheCloseIsToldOnlyToAnOpenWatch() {
    goOn.countDown();
    try (Freezes watch = Freezes.watch(LIMIT, heard::add)) {
      Await.until("the listener is told", () -> !heard.isEmpty());
    }
    List<Freeze> before = List.copyOf(heard);
    List<Freeze> later = new CopyOnWriteArrayList<>();
    try (Freezes watch = Freezes.watch(LIMIT, later::add)) {
      Await.until("the open watch is told", () -> !later.isEmpty());
    }
    awaitEndOfWatches();
    assertThat(heard).isEqualTo(before);
  }
}
