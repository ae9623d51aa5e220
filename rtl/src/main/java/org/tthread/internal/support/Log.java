package org.tthread.internal.support;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPLoggerFactory;
import org.slf4j.helpers.SubstituteLoggerFactory;

/**
 * The library's log. SLF4J starts only when there is something to say; without a provider, or if
 * that fails, it is said on standard error. No method here throws: there would be nowhere left to
 * report to, and the caller has a protocol to finish.
 */
public final class Log {
  /** Time for a healthy log to start and write, yet short enough to end a deadlock in a second. */
  private static final long WAIT_NANOS = 300_000_000;

  /** How long a report that is still being written may delay the end of the JVM. */
  private static final long EXIT_WAIT_NANOS = 5_000_000_000L;

  /** How long a warning waits for the report before it, which may be stuck for good. */
  private static final long ORDER_WAIT_NANOS = 2_000_000_000;

  private static final String NAME = "org.tthread";
  private static final String VERBATIM = "{}";

  /** Not SLF4J's, so that nothing of it is loaded before there is something to say. */
  private static final int WARN = 0;

  private static final int ERROR = 1;
  private static final int NOTED_ERROR = 2;

  /** Whether the latest report has been written. */
  private static final AtomicReference<AtomicBoolean> LATEST =
      new AtomicReference<>(new AtomicBoolean(true));

  private Log() {}

  /** Logs an error. */
  public static void error(String message, Throwable cause) {
    error(VERBATIM, message, message, cause);
  }

  /** Logs an error that was noted as a problem when it happened, perhaps in an earlier test. */
  public static void lateError(String message, Throwable cause) {
    write(NOTED_ERROR, VERBATIM, message, message, cause);
  }

  /** Warns of a mistake of the caller's, with its stack. */
  public static void misuse(String message) {
    Throwable here = new Throwable("the call");
    ProblemCollector.note(message, here, null);
    write(WARN, VERBATIM, message, message, here);
  }

  /** Logs an error with two arguments, which costs the caller no allocation. */
  public static void error(String format, Object first, Object second, Throwable cause) {
    write(ERROR, format, first, second, cause);
  }

  /** Logs an error on another thread, and gives a healthy log the time to write it. */
  public static void errorAsync(Object report) {
    ProblemCollector.note(report.toString(), null, null);
    // It cannot wait long for its turn: what the caller does next may end the JVM.
    async(() -> write(ERROR, VERBATIM, report, report, null), WAIT_NANOS / 3, WAIT_NANOS);
  }

  /** Logs a warning on another thread, without waiting for it. */
  public static void warnAsync(Object report) {
    async(() -> write(WARN, VERBATIM, report, report, null));
  }

  /** Runs something that logs, on another thread. Returns false if none could be started. */
  public static boolean async(Runnable write) {
    return async(write, ORDER_WAIT_NANOS, 0);
  }

  /** For the end of the JVM: gives the latest report the time to be written. */
  public static void flush() {
    await(requireNonNull(LATEST.get()), EXIT_WAIT_NANOS);
  }

  /**
   * Logs in turn, on a thread that lives for one message. The caller is in the middle of a wait,
   * and an appender may need the very lock, or the very main thread, that the message is about.
   */
  private static boolean async(Runnable write, long turnNanos, long waitNanos) {
    try {
      AtomicBoolean written = new AtomicBoolean();
      Runnable release = JvmShutdown.beforeExit(() -> await(written, EXIT_WAIT_NANOS));
      AtomicBoolean previous = LATEST.getAndSet(written);
      try {
        HelperThreads.start(
            "TThread report",
            () -> {
              try {
                await(previous, turnNanos);
                write.run();
              } finally {
                finish(written, release);
              }
            });
      } catch (Throwable noThread) {
        finish(written, release);
        return false;
      }
      await(written, waitNanos);
      return true;
    } catch (Throwable noMemory) {
      return false;
    }
  }

  private static void finish(AtomicBoolean written, Runnable release) {
    written.set(true);
    release.run();
  }

  private static void await(AtomicBoolean written, long nanos) {
    long start = Parker.nanoTime();
    while (!written.get() && Timeouts.remaining(nanos, start) > 0) {
      Parker.nap();
    }
  }

  private static void write(
      int level, String format, Object first, Object second, @Nullable Throwable cause) {
    try {
      String message = MessageFormatter.basicArrayFormat(format, new Object[] {first, second});
      if (level == ERROR && cause != null) {
        ProblemCollector.note(message, cause, null);
      }
      if (!Provider.tryWrite(level, message, cause)) {
        // In one piece, so that two threads' reports do not mingle.
        System.err.print(
            "%s %s - %s%n%s"
                .formatted(
                    Provider.LEVELS.get(level),
                    NAME,
                    message,
                    cause == null ? "" : Throwables.getStackTraceAsString(cause)));
      }
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  /** All that needs SLF4J. */
  private static final class Provider {
    static final List<Level> LEVELS = List.of(Level.WARN, Level.ERROR, Level.ERROR);

    static boolean tryWrite(int level, String message, @Nullable Throwable cause) {
      try {
        ILoggerFactory factory = LoggerFactory.getILoggerFactory();
        // While another thread starts SLF4J, it keeps messages for a provider that may not exist.
        long start = Parker.nanoTime();
        while (factory instanceof SubstituteLoggerFactory
            && Timeouts.remaining(WAIT_NANOS, start) > 0) {
          Parker.nap();
          factory = LoggerFactory.getILoggerFactory();
        }
        if (factory instanceof NOPLoggerFactory) {
          // The provider that discards everything is a choice, and is respected.
          return LoggerFactory.class
                  .getClassLoader()
                  .getResource("org/slf4j/nop/NOPServiceProvider.class")
              != null;
        }
        factory.getLogger(NAME).atLevel(LEVELS.get(level)).setCause(cause).log(message);
        return true;
      } catch (RuntimeException | LinkageError e) {
        return false;
      }
    }
  }
}
