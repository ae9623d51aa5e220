package org.tthread.forms.internal;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.threads.SwingLoopQueries;

/**
 * Ends a Swing program that has been told to. Disposing of its windows is not enough: AWT keeps the
 * JVM alive for as long as anything posts an event, and another window may open.
 */
public final class ProgramEnd implements Runnable {
  /** A window that opens late is gone before it is noticed, and the end does not feel slow. */
  private static final long POLL_NANOS = 50_000_000;

  /** The events that the last disposal has posted are handled between two quiet looks. */
  private static final int QUIET_LOOKS = 2;

  /**
   * A daemon may answer each disposal with a new dialog, so those delay the end by a second at
   * most.
   */
  private static final int LOOKS_FOR_WINDOWS = 20;

  private final SwingLoopQueries loop;
  private final BooleanSupplier isWanted;
  private final Supplier<List<Thread>> threads;
  private final IntConsumer exit;

  /** Written on the dispatch thread. */
  private volatile int quietLooks;

  private volatile boolean posted;
  private int looks;

  ProgramEnd(
      SwingLoopQueries loop,
      BooleanSupplier isWanted,
      Supplier<List<Thread>> threads,
      IntConsumer exit) {
    this.threads = threads;
    this.exit = exit;
    this.loop = loop;
    this.isWanted = isWanted;
  }

  /** Begins the end, which is given up if it is no longer wanted. */
  public static void begin(SwingLoopQueries loop, BooleanSupplier isWanted) {
    new ProgramEnd(loop, isWanted, LibraryThread::allPlatformThreads, System::exit).start();
  }

  Thread start() {
    postLook();
    return HelperThreads.start("TThread terminate", this::watch);
  }

  private void watch() {
    while (isWanted.getAsBoolean()) {
      Parker.nap(POLL_NANOS);
      if (quietLooks >= QUIET_LOOKS) {
        exit.accept(0); // Not on the dispatch thread, which a shutdown hook may need.
      }
      postLook();
    }
  }

  private void postLook() {
    // Without a dispatch thread there is no window, and no need to start AWT.
    // One look at a time, so that each comes after the events that the last has caused.
    if (loop.findLoopThread() != null && (!posted || isLost())) {
      posted = true;
      loop.post(this);
    }
  }

  /** The program may have discarded the event. */
  private boolean isLost() {
    Thread thread = loop.findLoopThread();
    return thread != null && loop.isIdle(thread) && loop.hasNoTask();
  }

  /** One look, on the dispatch thread. */
  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate")
  public void run() {
    if (isWanted.getAsBoolean()) {
      boolean anyOpen = AwtQueue.disposeWindows(looks++ == 0);
      boolean busy = anyOpen ? looks <= LOOKS_FOR_WINDOWS : isInsideHandler();
      quietLooks = busy || hasWorkLeft() ? 0 : quietLooks + 1;
    }
    posted = false;
  }

  private static boolean isInsideHandler() {
    return StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getMethodName().equals("pumpOneEventForFilters"))
                        .count())
        > 1;
  }

  /** Whether a thread of the program's would keep any JVM alive. */
  private boolean hasWorkLeft() {
    return threads.get().stream()
        .anyMatch(
            thread ->
                !thread.isDaemon()
                    && !EventLoopThread.isAwtThread(thread)
                    && !thread.getName().matches("AWT-Shutdown|DestroyJavaVM"));
  }
}
