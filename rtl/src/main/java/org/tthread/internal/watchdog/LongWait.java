package org.tthread.internal.watchdog;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;

/**
 * A wait that has become long. While it is listed, its thread runs none of the application's code
 * and so lets go of nothing. Seeing it listed twice with one version proves that the thread did not
 * move in between. The public methods are for that thread.
 */
public final class LongWait {
  final Thread thread = Thread.currentThread();
  final long threadId = ThreadIds.of(thread);
  final Blocker blocker;
  final boolean onMainThread = MainThread.get().seemsCurrent();

  private final boolean onLoop = EventLoopThread.seemsCurrent();

  /** Counts up as the wait joins and leaves its list, and so is odd while it is listed. */
  final AtomicInteger version = new AtomicInteger();

  /** Chosen to break a deadlock, and so as good as running. */
  volatile boolean isVictim;

  /** In a deadlock that was logged and left in place. */
  volatile boolean reported;

  volatile boolean warned;

  // Guarded by the list.
  @Nullable LongWait older;
  @Nullable LongWait newer;

  final long start;
  private final LongWaitList list;
  private final @Nullable String initializerHint;
  private final @Nullable Runnable recording;
  private volatile WaitMode mode;
  private boolean justListed;
  private long checkedEarlyAt;
  private volatile boolean recheckRequested;
  private volatile @Nullable Report deadlock;

  LongWait(LongWaitList list, Blocker blocker, long start, WaitMode mode) {
    this.list = list;
    this.blocker = blocker;
    this.start = start;
    this.mode = mode;
    boolean owned = blocker.kind() != WaitKind.SIGNAL;

    initializerHint = owned ? initializerHint() : null;
    recording = owned ? JfrEvents.beginLongWait(blocker, start) : null;
  }

  /** Joins the list. From now on the waiter is woken if it should recheck its blocker. */
  public void resume(WaitMode newMode) {
    mode = newMode;
    justListed = true;
    list.add(this);
  }

  /** Leaves the list, if it is listed. */
  public void pause() {
    if (version.get() % 2 != 0) {
      list.remove(this);
    }
  }

  /** Ends the wait. */
  public void end() {
    pause();
    if (recording != null) {
      try {
        recording.run();
      } catch (VirtualMachineError e) {
        // The caller may hold a lock by now, and must get to know that.
      }
    }
  }

  /** Whether to check ahead of time, as a waiter that runs calls must each time it is listed. */
  boolean takeEarlyCheck(long restNanos) {
    boolean due =
        justListed
            && mode.wakesFor() != WakesFor.NOTHING
            && elapsedNanos() - checkedEarlyAt >= restNanos;
    justListed = false;
    if (due) {
      checkedEarlyAt = elapsedNanos();
    }
    return due;
  }

  /** Whether the waiter has been told to look at its blocker since it last asked. */
  public boolean takeRecheckRequest() {
    boolean taken = recheckRequested;
    if (taken) {
      recheckRequested = false;
    }
    return taken;
  }

  /** Throws if this wait is to end in an {@link EDeadlock}, whatever has woken the thread. */
  public void throwIfDeadlocked() {
    Report given = deadlock;
    if (given != null) {
      pause();
      throw given.toException();
    }
  }

  void requestRecheck() {
    recheckRequested = true;
    Parker.unpark(thread);
  }

  void fail(Report report) {
    deadlock = report;
    Parker.unpark(thread);
  }

  long elapsedNanos() {
    return Parker.nanoTime() - start;
  }

  /** Describes the wait as it is at {@code now}, given the ids of the blocker's holders. */
  WaitInfo describe(List<Long> holders, long now) {
    String hint = blocker.hint();
    return new WaitInfo(
        blocker.kind(),
        blocker.toString(),
        blocker.holderRole(),
        holders,
        blocker.anyHolderSuffices(),
        mode,
        Math.max(0, now - start),
        hint != null ? hint : initializerHint);
  }

  /** Whether this is the loop's own wait, or a wait for it to run something. */
  boolean concernsLoop() {
    WaitKind kind = blocker.kind();
    boolean isCall =
        kind == WaitKind.PENDING_CALL
            || kind == WaitKind.PENDING_MESSAGE
            || kind == WaitKind.RUNNING_CALL;
    return onLoop || (isCall && blocker.holders().stream().anyMatch(EventLoopThread::hasRunLoop));
  }

  boolean hasLasted() {
    return elapsedNanos() >= Settings.detectionNanos;
  }

  boolean canBeEnded() {
    return mode.breakable() && !mode.timed();
  }

  /** The JVM shows a thread that waits for a class as running, so no graph has that cycle. */
  private static @Nullable String initializerHint() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("<clinit>")) {
        return "It waits inside the static initializer of "
            + frame.getClassName()
            + ", and until that ends no other thread can run that class's code, lambdas included";
      }
    }
    return null;
  }
}
