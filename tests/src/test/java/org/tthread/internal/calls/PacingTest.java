package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.tests.support.Main;

/** When a sender pauses for the main thread's sake. */
class PacingTest {
  private static final int LONG = 65_536;
  private static final long MS = 1_000_000;

  private static void queue(int count) {
    Runnable call = () -> {};
    for (int i = 0; i < count; i++) {
      TThread.forceQueue(null, call);
    }
  }

  private static void serveOne() {
    assertThat(CallSingletons.QUEUE.takeCall(MainThread.get(), Long.MAX_VALUE, null)).isNotNull();
  }

  @Test
  void onceABatchIfTheBacklogIsLongAndHasJustBeenServed() {
    Main.CONSOLE.run(
        () -> {
          long now = System.nanoTime() + 1000 * MS;
          queue(LONG);
          serveOne();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(1024, now))
              .as("a call short")
              .isFalse();
          queue(2);
          serveOne();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(1025, now))
              .as("within a batch")
              .isFalse();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(1024, now)).isTrue();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(2048, now + 10 * MS - 1)).isTrue();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(3072, now + 10 * MS))
              .as("stalled")
              .isFalse();
          queue(1);
          serveOne();
          assertThat(CallSingletons.QUEUE.backlog.shouldPause(4096, now + 20 * MS))
              .as("served again")
              .isTrue();
        });
  }
}
