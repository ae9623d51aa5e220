package org.tthread.tests.support;

import java.util.stream.Stream;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.LongWait;
import org.tthread.internal.watchdog.Watchdog;

/**
 * Takes the watch and makes no rounds. The watchdog makes up for any lost wake-up within a tenth of
 * a second, which hides it from a test.
 */
public final class NoWatchdog implements AutoCloseable {
  private static final WaitMode MODE = new WaitMode(true, false, WakesFor.NOTHING);

  private final LongWait longWait;

  /** Returns once these threads, in waits without a limit, can be woken only by a real wake-up. */
  public NoWatchdog(Thread... sleepers) {
    Blocker lock =
        new Blocker() {
          @Override
          public WaitKind kind() {
            return WaitKind.LOCK;
          }
        };
    longWait = Watchdog.get().begin(lock, System.nanoTime(), MODE);
    longWait.resume(MODE);
    Await.until(
        "all sleep without a timeout",
        () -> {
          if (Stream.of(sleepers).anyMatch(each -> each.getState() == Thread.State.TIMED_WAITING)) {
            longWait.pause();
            longWait.resume(MODE); // The newest keeps the watch.
          }
          return Stream.of(sleepers).allMatch(each -> each.getState() == Thread.State.WAITING);
        });
  }

  @Override
  public void close() {
    longWait.end();
  }
}
