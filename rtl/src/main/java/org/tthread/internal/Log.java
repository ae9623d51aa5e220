package org.tthread.internal;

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

  static void errorAside(Diagnosis diagnosis) {
    aside(() -> logger().error("{}", diagnosis));
  }

  static void warnAside(Diagnosis diagnosis) {
    aside(() -> logger().warn("{}", diagnosis));
  }

  /**
   * Logs on a thread that lives for one message. The caller is in the middle of a wait, and an
   * appender may need the very lock, or the very main thread, that the message is about.
   */
  private static void aside(Runnable write) {
    try {
      EventObject written = new EventObject(true, false);
      Runnable release = Shutdown.beforeExit(() -> await(written, EXIT_PATIENCE_NANOS));
      Runnable writeAndTell =
          () -> {
            try {
              write.run();
            } finally {
              written.set();
              release.run();
            }
          };
      Thread writer = new Thread(null, writeAndTell, "TThread report", 0, false);
      writer.setDaemon(true);
      writer.start();
      await(written, PATIENCE_NANOS);
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  /** Polls, because a Wait inside the caller's would take its place in the watchdog's picture. */
  private static void await(EventObject written, long nanos) {
    long start = Parker.nanoTime();
    while (!written.isSet() && Timeouts.remaining(nanos, start) > 0) {
      Parker.nap();
    }
  }

  private static Logger logger() {
    return LoggerFactory.getLogger("org.tthread");
  }
}
