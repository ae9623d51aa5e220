package org.tthread.internal.support;

import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The library's log. SLF4J starts only when there is something to say, and no method here throws:
 * there would be nowhere left to report to, and the caller has a protocol to finish.
 */
public final class Log {
  /** Time for a healthy log to start and write, yet short enough to end a deadlock in a second. */
  private static final long PATIENCE_NANOS = 300_000_000;

  /** How long a report that is still being written may delay the end of the JVM. */
  private static final long EXIT_PATIENCE_NANOS = 5_000_000_000L;

  private Log() {}

  /** Logs an error. */
  public static void error(String message, Throwable cause) {
    try {
      logger().error(message, cause);
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  /** Logs an error with two arguments, which costs the caller no allocation. */
  public static void error(String format, Object first, Object second, Throwable cause) {
    try {
      logger().error(format, first, second, cause);
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  /** Logs an error {@linkplain #aside aside}, and gives a healthy log the time to write it. */
  public static void errorAside(Object report) {
    aside(() -> logger().error("{}", report), PATIENCE_NANOS);
  }

  /** Logs a warning {@linkplain #aside aside}, without waiting for it. */
  public static void warnAside(Object report) {
    aside(() -> logger().warn("{}", report), 0);
  }

  /**
   * Logs on a thread that lives for one message. The caller is in the middle of a wait, and an
   * appender may need the very lock, or the very main thread, that the message is about.
   */
  private static void aside(Runnable write, long patienceNanos) {
    try {
      AtomicBoolean written = new AtomicBoolean();
      Runnable release = Shutdown.beforeExit(() -> await(written, EXIT_PATIENCE_NANOS));
      Daemons.start(
          "TThread report",
          () -> {
            try {
              write.run();
            } finally {
              written.set(true);
              release.run();
            }
          });
      await(written, patienceNanos);
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  private static void await(AtomicBoolean written, long nanos) {
    long start = Parker.nanoTime();
    while (!written.get() && Timeouts.remaining(nanos, start) > 0) {
      Parker.nap();
    }
  }

  private static Logger logger() {
    return LoggerFactory.getLogger("org.tthread");
  }
}
