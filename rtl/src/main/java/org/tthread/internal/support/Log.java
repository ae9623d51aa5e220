package org.tthread.internal.support;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.NOPLoggerFactory;
import org.slf4j.helpers.SubstituteLoggerFactory;

/**
 * The library's log. SLF4J starts only when there is something to say; without it or a provider, or
 * if anything about that fails, it is said on standard error. No method here throws: there would be
 * nowhere left to report to, and the caller has a protocol to finish.
 */
public final class Log {
  /** Time for a healthy log to start and write, yet short enough to end a deadlock in a second. */
  private static final long WAIT_NANOS = 300_000_000;

  /** How long a report that is still being written may delay the end of the JVM. */
  private static final long EXIT_WAIT_NANOS = 5_000_000_000L;

  /** How long a warning waits for the report before it, which may be stuck for good. */
  private static final long ORDER_WAIT_NANOS = 2_000_000_000;

  /** Of a faulty exception's causes, which may form a ring, how many are shown. */
  private static final int MAX_CAUSES = 8;

  private static final String NAME = "org.tthread";
  private static final String VERBATIM = "{}";

  /** Not SLF4J's, so that nothing of it is loaded before there is something to say. */
  private static final int WARN = 0;

  private static final int ERROR = 1;
  private static final int NOTED_ERROR = 2;

  /** Whether the latest report has been written. */
  private static final AtomicReference<AtomicBoolean> LATEST =
      new AtomicReference<>(new AtomicBoolean(true));

  /** Tests replace this. */
  static volatile Consumer<Runnable> starter = body -> HelperThreads.start("TThread report", body);

  /** Where a tool that runs inside somebody else's program has everything written. */
  private static volatile @Nullable PrintStream onlyStream;

  private Log() {}

  /** Keeps this copy of the library away from the program's logging and its {@code System.err}. */
  public static void writeOnlyTo(PrintStream stream) {
    onlyStream = stream;
  }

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

  /** Logs an error with two arguments, which costs the caller no allocation. A thread is named. */
  public static void error(String format, Object first, Object second, Throwable cause) {
    write(ERROR, format, first, second, cause);
  }

  /** Logs an error on another thread, and gives a healthy log the time to write it. */
  public static void errorAsync(Object report) {
    ProblemCollector.note(textOf(report), null, null);
    // It cannot wait long for its turn: what the caller does next may end the JVM.
    report(ERROR, report, WAIT_NANOS / 3, WAIT_NANOS);
  }

  /** Logs a warning on another thread, without waiting for it. */
  public static void warnAsync(Object report) {
    report(WARN, report, ORDER_WAIT_NANOS, 0);
  }

  /** Runs something that logs, on another thread. Returns false if none could be started. */
  public static boolean async(Runnable write) {
    return async(write, () -> {}, ORDER_WAIT_NANOS, 0);
  }

  /** For the end of the JVM: gives the latest report the time to be written. */
  public static void flush() {
    await(requireNonNull(LATEST.get()), EXIT_WAIT_NANOS);
  }

  private static void report(int level, Object report, long turnNanos, long waitNanos) {
    Runnable plainly = () -> print(level, textOf(report), null);
    if (!async(() -> write(level, VERBATIM, report, report, null), plainly, turnNanos, waitNanos)) {
      plainly.run();
    }
  }

  /**
   * Logs in turn, on a thread that lives for one message. The caller is in the middle of a wait,
   * and an appender may need the very lock, or the very main thread, that the message is about.
   */
  private static boolean async(
      Runnable write, Runnable ifStuckAtExit, long turnNanos, long waitNanos) {
    try {
      AtomicBoolean written = new AtomicBoolean();
      Runnable release =
          JvmShutdown.beforeExit(
              () -> {
                await(written, EXIT_WAIT_NANOS);
                if (!written.get()) {
                  ifStuckAtExit.run();
                }
              });
      AtomicBoolean previous = LATEST.getAndSet(written);
      try {
        starter.accept(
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
      String message = format.replace(VERBATIM, "%s").formatted(textOf(first), textOf(second));
      if (level == ERROR && cause != null) {
        ProblemCollector.note(message, cause, null);
      }
      Throwable shown = cause == null ? null : printable(cause);
      // A provider may hide that it has failed, so an exception that is itself faulty goes to both.
      if (onlyStream != null || !tryProvider(level, message, shown) || shown != cause) {
        print(level, message, shown);
      }
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  private static String textOf(Object object) {
    try {
      return object instanceof Thread thread ? Names.of(thread) : object.toString();
    } catch (Throwable e) {
      return object.getClass().getName();
    }
  }

  /** Returns the exception, or a stand-in with what can be had of it if printing it throws. */
  @SuppressWarnings({"CheckReturnValue", "ReturnValueIgnored"}) // Only whether they throw matters.
  static Throwable printable(Throwable failure) {
    try {
      Throwables.getStackTraceAsString(failure);
      failure.getMessage(); // Which providers ask for, even if toString does not.
      return failure;
    } catch (Throwable e) {
      return standIn(failure, MAX_CAUSES);
    }
  }

  private static Throwable standIn(Throwable failure, int causes) {
    Throwable cause = causes == 0 ? null : orNull(failure::getCause);
    String message = orNull(failure::getMessage);
    Throwable standIn =
        new Throwable(
            failure.getClass().getName() + (message == null ? "" : ": " + message),
            cause == null ? null : standIn(cause, causes - 1));
    StackTraceElement[] stack = orNull(failure::getStackTrace);
    standIn.setStackTrace(stack == null ? new StackTraceElement[0] : stack);
    return standIn;
  }

  private static <T> @Nullable T orNull(Supplier<@Nullable T> getter) {
    try {
      return getter.get();
    } catch (Throwable e) {
      return null;
    }
  }

  private static boolean tryProvider(int level, String message, @Nullable Throwable cause) {
    // A provider prints the name of the thread that logs, so for this moment it has a safe one.
    Thread thread = Thread.currentThread();
    String name = thread.getName();
    String safeName = name;
    try {
      if (name.chars().anyMatch(Names::isControl)) {
        safeName = Names.quote(name);
        thread.setName(safeName);
      }
      return Provider.write(level, message, cause);
    } catch (Throwable e) {
      return false;
    } finally {
      if (!safeName.equals(name) && thread.getName().equals(safeName)) {
        thread.setName(name);
      }
    }
  }

  /** Writes to standard error in one piece, so that two threads' reports do not mingle. */
  private static void print(int level, String message, @Nullable Throwable cause) {
    try {
      String text =
          "%s %s - %s%n%s"
              .formatted(
                  level == WARN ? "WARN" : "ERROR",
                  NAME,
                  message,
                  cause == null ? "" : Throwables.getStackTraceAsString(cause));
      try {
        Objects.requireNonNullElse(onlyStream, System.err).print(text);
      } catch (Throwable e) { // The program may have led that stream into the log that has failed.
        new FileOutputStream(FileDescriptor.err).write(text.getBytes(Charset.defaultCharset()));
      }
    } catch (Throwable ignored) {
      // See the class comment.
    }
  }

  /** All that needs SLF4J. It uses only what versions 1.7 and 2 have in common. */
  private static final class Provider {
    /** Returns false if there is no provider. */
    static boolean write(int level, String message, @Nullable Throwable cause) {
      ILoggerFactory factory = LoggerFactory.getILoggerFactory();
      // While another thread starts SLF4J, it keeps messages for a provider that may not exist.
      for (long start = Parker.nanoTime(); factory instanceof SubstituteLoggerFactory; ) {
        if (Timeouts.remaining(WAIT_NANOS, start) == 0) {
          return false;
        }
        Parker.nap();
        factory = LoggerFactory.getILoggerFactory();
      }
      if (factory instanceof NOPLoggerFactory) {
        // The provider that discards everything is a choice, and is respected.
        boolean isVersion2 = has("spi/SLF4JServiceProvider");
        return has(isVersion2 ? "nop/NOPServiceProvider" : "impl/StaticLoggerBinder");
      }
      if (level == WARN) {
        factory.getLogger(NAME).warn(message, cause);
      } else {
        factory.getLogger(NAME).error(message, cause);
      }
      return true;
    }

    private static boolean has(String type) {
      return LoggerFactory.class.getClassLoader().getResource("org/slf4j/" + type + ".class")
          != null;
    }
  }
}
