package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/** A call that has run or been removed is not kept alive, wherever it was listed. */
class RetentionTest {
  /** Long enough for the list to index itself. */
  private static final int LONG = 6000;

  private final List<WeakReference<Object>> gone = new ArrayList<>();

  private Runnable call() {
    Runnable call = new AtomicInteger()::incrementAndGet;
    gone.add(new WeakReference<>(call));
    return call;
  }

  private TThread tag() {
    TThread tag = TThread.createAnonymousThread(() -> {});
    gone.add(new WeakReference<>(tag));
    return tag;
  }

  @Test
  void afterAnIndexedBacklogThoughLaterCallsAreStillPending() {
    Main.CONSOLE.run(
        () -> {
          for (int i = 0; i < LONG; i++) {
            TThread.forceQueue(i % 100 == 0 ? tag() : null, call());
          }
          for (int i = 0; i < 200; i++) {
            TThread.forceQueue(null, () -> {});
          }
          TThread.forceQueue(null, this::assertAllGoneAndNote);
          for (int i = 0; i < LONG; i++) {
            TThread.forceQueue(null, () -> {});
          }
          TThread.removeQueuedEvents(call());
          Classes.checkSynchronize();
          assertThat(gone).isEmpty();
        });
  }

  private void assertAllGoneAndNote() {
    Await.collected(gone);
    gone.clear();
  }

  @Test
  void afterKeyedCallsWereReplacedRunAndRemoved() {
    Main.CONSOLE.run(
        () -> {
          for (int key = 0; key < 2000; key++) {
            TThread.queueLatest(null, key, call());
          }
          TThread.removeQueuedEvents(call());
          TThread.queueLatest(null, 0, call());
          TThread.queueLatest(tag(), 0, call());
          Classes.checkSynchronize();
          Await.collected(gone);
        });
  }

  @Test
  void afterDelayedCallsHaveRunOrTheirMainThreadHasGone() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(tag(), call(), 1);
          assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
          Await.collected(gone);
          TThread.forceQueue(tag(), call(), Duration.ofDays(1));
          Classes.doneThreadSynchronization();
          Await.collected(gone);
          Await.until("the timer's thread ends", () -> !Threads.isAnyNamed("TThread timer"));
        });
  }
}
