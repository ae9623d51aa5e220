package org.tthread.internal.watchdog;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.analysis.WaitReports;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.OutOfMemoryBackoff;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;

/** Checks the long waits, and is the root of this package's state. */
public final class Watchdog {
  /*
   * It has no thread. The newest of the watched waiters checks for all, and the others sleep. A
   * thread for the purpose could not take that over. A waiter must check when no thread can be
   * started. So must a main thread that runs calls in its wait, since it is listed only for moments
   * and another thread would never find it standing still.
   */

  private static final Watchdog INSTANCE = new Watchdog();

  /** The waits for something with an owner, and those of the event loop. */
  final LongWaitList watched = new LongWaitList(true);

  /** The other waits, which only the inspector cares about. */
  final LongWaitList unwatched = new LongWaitList(false);

  public final DeadlockBreaker deadlocks = new DeadlockBreaker();
  public final FreezeDetector freezes = new FreezeDetector(this);
  private final LongWaitWarnings warnings = new LongWaitWarnings(freezes);

  // Racy on purpose: as the watch changes hands two checks may overlap, which only costs time.
  private volatile long lastCheck = Parker.nanoTime() - Intervals.CHECK;
  volatile long restNanos;

  public static Watchdog get() {
    return INSTANCE;
  }

  /** Notes that the current thread has been waiting since {@code start}. */
  public LongWait begin(Blocker blocker, long start, WaitMode mode) {
    boolean isWatched = blocker.kind() != WaitKind.SIGNAL || EventLoopThread.seemsCurrent();
    return new LongWait(isWatched ? watched : unwatched, blocker, start, mode);
  }

  /**
   * Returns a reader that sees our long waits: all, or those that have lasted the detection delay.
   */
  public ThreadGraphReader newReader(boolean all) {
    return new ThreadGraphReader(
        Stream.of(unwatched, watched)
            .flatMap(list -> list.toList().stream())
            .filter(wait -> all || wait.hasLasted())
            .toList());
  }

  /** Logs what a thread is doing that was told to stop so long ago. */
  public void warnOfCancelledThread(Thread thread, long nanos) {
    ThreadGraph graph = newReader(true).withStacks(thread);
    ThreadNode node = graph.nodes().get(ThreadIds.of(thread));
    if (node != null && !graph.waitsForUser()) {
      Log.warnAsync(WaitReports.ofCancelled(node, graph, nanos));
    }
  }

  /** Checks all waits if that falls to this one's thread. Returns how long it may then sleep. */
  public long keepWatch(LongWait own) {
    if (!watched.isNewest(own)) {
      return Timeouts.FOREVER;
    }
    long began = Parker.nanoTime();
    try {
      if (!OutOfMemoryBackoff.isActive()) {
        return checkIfDue(own);
      }
    } catch (VirtualMachineError | LinkageError e) {
      OutOfMemoryBackoff.start(Parker.nanoTime() - began);
    }
    // No room to diagnose in. The waits themselves are sound, if each looks for itself.
    return watched.requestRecheckOfAll();
  }

  private long checkIfDue(LongWait own) {
    long interval = Math.max(Math.min(own.elapsedNanos(), Intervals.CHECK), restNanos);
    long remaining = interval - (Parker.nanoTime() - lastCheck);
    if (!own.takeEarlyCheck(restNanos) && remaining > 0) {
      return remaining;
    }
    if (check()) {
      own.pause(); // The toolkit may take locks.
      try {
        freezes.pingForWaiter();
      } finally {
        watched.add(own);
      }
    }
    return 0; // The check may have used up a wake-up, so the caller must look before it sleeps.
  }

  /** Breaks deadlocks, warns, and wakes those who should look. Returns whether a ping is due. */
  boolean check() {
    long now = Parker.nanoTime();
    lastCheck = now;
    List<LongWait> waits = watched.toList();
    restNanos =
        Math.max(
            Math.min(waits.size() * Intervals.REST_PER_WAIT, Intervals.LONGEST_REST),
            waits.size() * Intervals.LEAST_REST_PER_WAIT);
    // One waiter stands for all with the same blocker. Those that hold something are reached
    // anyway.
    Set<Blocker> blockers = Collections.newSetFromMap(new IdentityHashMap<>());
    List<LongWait> roots =
        waits.stream().filter(wait -> !wait.isVictim && blockers.add(wait.blocker)).toList();
    ThreadGraphReader reader = new ThreadGraphReader(waits);
    deadlocks.check(reader, waits, roots);
    warnings.check(reader, waits, now);
    boolean pingIsDue = freezes.isPingDue(now) && roots.stream().anyMatch(LongWait::concernsLoop);
    // Last, since a waiter that is woken leaves the list.
    for (LongWait wait : roots) {
      if (wait.blocker.needsRecheck()) {
        wait.requestRecheck();
      }
    }
    lastCheck = Parker.nanoTime();
    return pingIsDue;
  }
}
