package org.tthread.tests.support;

import java.util.stream.Stream;
import org.tthread.internal.watchdog.Obstacle;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;
import org.tthread.internal.watchdog.Stall;

/**
 * Takes the watch and makes no rounds. The watchdog makes up for any lost wake-up within a tenth of
 * a second, which hides it from a test.
 */
public final class NoWatchdog implements AutoCloseable {
  private static final Terms TERMS = new Terms(true, false, Serves.NOTHING);

  private final Stall stall;

  /** Returns once these threads, in waits without a limit, can be woken only by a real wake-up. */
  public NoWatchdog(Thread... sleepers) {
    Obstacle lock =
        new Obstacle() {
          @Override
          public Kind kind() {
            return Kind.LOCK;
          }
        };
    stall = new Stall(lock, System.nanoTime(), TERMS);
    stall.resume(TERMS);
    Await.until(
        "all sleep without a timeout",
        () -> {
          if (Stream.of(sleepers).anyMatch(each -> each.getState() == Thread.State.TIMED_WAITING)) {
            stall.pause();
            stall.resume(TERMS); // The newest keeps the watch.
          }
          return Stream.of(sleepers).allMatch(each -> each.getState() == Thread.State.WAITING);
        });
  }

  @Override
  public void close() {
    stall.end();
  }
}
