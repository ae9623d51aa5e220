package org.tthread.internal.watchdog;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/**
 * A wait that has become long. It is listed in stretches, during which its thread runs none of the
 * application's code and so lets go of nothing. Seeing one stretch twice proves that the thread did
 * not move in between. The public methods are for that thread.
 */
public final class Stall {
  final Thread thread = Thread.currentThread();
  final long threadId = ThreadIds.of(thread);
  final Obstacle obstacle;
  final boolean onMainThread = MainThread.get().seemsCurrent();

  private final boolean onLoop = LoopThread.seemsCurrent();

  /** Odd while listed. */
  final AtomicInteger stretch = new AtomicInteger();

  /** Chosen to break a deadlock, and so as good as running. */
  volatile boolean condemned;

  /** In a deadlock that was logged and left in place. */
  volatile boolean reported;

  volatile boolean warned;

  // Guarded by the list.
  @Nullable Stall older;
  @Nullable Stall newer;

  final long start;
  private final StallList list;
  private final @Nullable String initializerHint;
  private final @Nullable Runnable recording;
  private volatile Terms terms;
  private boolean fresh;
  private long urgedAt;
  private volatile boolean nudged;
  private volatile @Nullable Diagnosis verdict;

  /** Notes that the current thread has been waiting since {@code start}. */
  public Stall(Obstacle obstacle, long start, Terms terms) {
    this.obstacle = obstacle;
    this.start = start;
    this.terms = terms;
    boolean owned = obstacle.kind() != Kind.SIGNAL;
    list = owned || onLoop ? StallList.WATCHED : StallList.IDLE;
    initializerHint = owned ? initializerHint() : null;
    recording = owned ? Recorder.beginLongWait(obstacle, start) : null;
  }

  /**
   * Begins a stretch. From now on the waiter is {@linkplain #takeNudge nudged} if it should look.
   */
  public void resume(Terms newTerms) {
    terms = newTerms;
    fresh = true;
    list.add(this);
  }

  /** Ends the stretch, if there is one. */
  public void pause() {
    if (stretch.get() % 2 != 0) {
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

  /**
   * Makes the watchdog's round if that falls to this thread. Returns how long it may then sleep.
   */
  public long keepWatch() {
    if (!StallList.WATCHED.isNewest(this)) {
      return Timeouts.FOREVER;
    }
    long began = Parker.nanoTime();
    try {
      if (!Shortage.lasts()) {
        return patrol();
      }
    } catch (VirtualMachineError | LinkageError e) {
      Shortage.note(Parker.nanoTime() - began);
    }
    // No room to diagnose in. The waits themselves are sound, if each looks for itself.
    return StallList.WATCHED.nudgeAll();
  }

  private long patrol() {
    // One that serves is listed only for moments, so it cannot count on another's round.
    boolean urgent =
        fresh
            && terms.serves() != Serves.NOTHING
            && elapsedNanos() - urgedAt >= Watchdog.restNanos();
    fresh = false;
    if (urgent) {
      urgedAt = elapsedNanos();
    }
    long rest = Watchdog.patrol(elapsedNanos(), urgent);
    if (rest == 0 && Watchdog.doubtsLoop()) {
      pause(); // The toolkit may take locks.
      try {
        Silence.listen();
      } finally {
        list.add(this);
      }
    }
    return rest;
  }

  /** Whether the waiter has been told to look at its obstacle since it last asked. */
  public boolean takeNudge() {
    boolean taken = nudged;
    if (taken) {
      nudged = false;
    }
    return taken;
  }

  /** Throws if this wait is to end in an {@link EDeadlock}, whatever has woken the thread. */
  public void checkVerdict() {
    Diagnosis given = verdict;
    if (given != null) {
      pause();
      throw given.toException();
    }
  }

  void nudge() {
    nudged = true;
    Parker.unpark(thread);
  }

  void sentence(Diagnosis diagnosis) {
    verdict = diagnosis;
    Parker.unpark(thread);
  }

  long elapsedNanos() {
    return Parker.nanoTime() - start;
  }

  /** Describes the wait as it is at {@code now}, given the ids of the obstacle's holders. */
  Need need(List<Long> holders, long now) {
    String hint = obstacle.hint();
    return new Need(
        obstacle.kind(),
        obstacle.toString(),
        obstacle.holderRole(),
        holders,
        obstacle.anyHolderSuffices(),
        terms,
        Math.max(0, now - start),
        hint != null ? hint : initializerHint);
  }

  /** Whether this is the loop's own wait, or a wait for it to run something. */
  boolean concernsLoop() {
    Kind kind = obstacle.kind();
    boolean isCall =
        kind == Kind.PENDING_CALL || kind == Kind.PENDING_MESSAGE || kind == Kind.RUNNING_CALL;
    return onLoop || (isCall && obstacle.holders().stream().anyMatch(LoopThread::hasRunLoop));
  }

  boolean hasLasted() {
    return elapsedNanos() >= Settings.detectionNanos;
  }

  boolean canBeEnded() {
    return terms.breakable() && !terms.timed();
  }

  /** The JVM shows a thread that waits for a class as running, so no picture has that cycle. */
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
