package org.tthread.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.Blocker.Kind;
import org.tthread.internal.Diagnosis.Stack;

/** Tells the log and the flight recorder about waits that are long, but no deadlock. */
final class LongWaits {
  /** A thousand threads behind one holder need not all say so. */
  private static final int WARNINGS_PER_SECOND = 10;

  /** Of a lock's readers, how many a warning shows. */
  private static final int MAX_HOLDERS = 8;

  private static final boolean HAS_RECORDER = ModuleLayer.boot().findModule("jdk.jfr").isPresent();

  // Racy on purpose: the limit need not be exact.
  private static volatile long second;
  private static final AtomicInteger WARNINGS = new AtomicInteger();

  private LongWaits() {}

  static void warn(Wait wait) {
    Blocker blocker = wait.blocker;
    String hint = blocker.hint();
    if (hint == null && blocker.kind() != Kind.SIGNAL) {
      hint = initializerHint();
    }
    boolean mayLast = blocker.kind() == Kind.SIGNAL || blocker.kind() == Kind.WORK;
    if ((mayLast && hint == null) || !mayWarn()) {
      return;
    }
    List<Thread> holders = blocker.holders().stream().limit(MAX_HOLDERS).toList();
    StringBuilder message =
        new StringBuilder(
            "%s has waited %d ms for %s, and waits on"
                .formatted(
                    Names.of(Thread.currentThread()),
                    TimeUnit.NANOSECONDS.toMillis(wait.elapsedNanos()),
                    blocker));
    if (!holders.isEmpty()) {
      message.append(". It is held up by ").append(Names.of(holders));
    }
    if (hint != null) {
      message.append(". ").append(hint);
    }
    List<Stack> stacks = new ArrayList<>(holders.stream().map(Stack::of).toList());
    stacks.add(Stack.here(Names.of(Thread.currentThread())));
    Log.warnAside(new Diagnosis(message.toString(), stacks));
  }

  /**
   * The JVM shows a thread that waits for a class as running, so the watchdog misses that cycle.
   */
  private static @Nullable String initializerHint() {
    return StackWalker.getInstance()
        .walk(
            frames -> frames.filter(frame -> frame.getMethodName().equals("<clinit>")).findFirst())
        .map(
            frame ->
                "It waits inside the static initializer of %s, and until that ends no other thread can run that class's code, lambdas included"
                    .formatted(frame.getClassName()))
        .orElse(null);
  }

  private static boolean mayWarn() {
    long now = TimeUnit.NANOSECONDS.toSeconds(Parker.nanoTime());
    if (now != second) {
      second = now;
      WARNINGS.set(0);
    }
    return WARNINGS.incrementAndGet() <= WARNINGS_PER_SECOND;
  }

  /** Returns what to run when the wait ends, if a recording wants it. */
  static @Nullable Runnable record(Wait wait) {
    // Even loading an event class starts the recorder's machinery, so ask first.
    return HAS_RECORDER
            && wait.blocker.kind() != Kind.SIGNAL
            && jdk.jfr.FlightRecorder.isInitialized()
        ? LongWaitEvent.begin(wait)
        : null;
  }
}
