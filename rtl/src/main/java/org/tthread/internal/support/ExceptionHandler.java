package org.tthread.internal.support;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where exceptions go that have no caller to go to. {@code Application} is its public face. */
public final class ExceptionHandler {
  private static volatile @Nullable Consumer<Throwable> handler;

  private ExceptionHandler() {}

  /** Returns the handler, or null for the thread's uncaught-exception handler. */
  public static @Nullable Consumer<Throwable> get() {
    return handler;
  }

  /** Sets the handler. */
  public static void set(@Nullable Consumer<Throwable> value) {
    handler = value;
  }

  /** Reports a failure on the current thread. Never throws. */
  public static void handle(Throwable failure) {
    try {
      if (ProblemCollector.isAnyOpen()) {
        ProblemCollector.note(
            "An exception escaped a call or a handler on " + Names.of(Thread.currentThread()),
            failure,
            null);
      }
      Consumer<Throwable> current = handler;
      if (current == null) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
      } else {
        current.accept(failure);
      }
    } catch (Throwable handlerFailure) {
      Log.error("The exception handler failed", handlerFailure);
      Log.error("The exception that it was handling", failure);
    }
  }
}
