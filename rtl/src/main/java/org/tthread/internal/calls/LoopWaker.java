package org.tthread.internal.calls;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.CoarseClock;
import org.tthread.internal.support.Headroom;
import org.tthread.internal.support.Linger;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.BuiltInLoop;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.Silence;
import org.tthread.internal.watchdog.Stopwatch;

/**
 * Has the {@link MainLoop} serve calls and its letters, many to one posted task. It is the default
 * WakeMainThread.
 */
public final class LoopWaker implements Consumer<@Nullable Object> {
  /*
   * No lost wake-up: a sender adds its call and then reads POSTED; the task clears POSTED and then
   * looks at the list. One of them sees the other.
   *
   * One chain: a task clears only its own ticket. Otherwise one that was taken for lost, but was
   * merely late, would post successors beside those of its replacement, and crowd out painting.
   *
   * Lost tasks: an application may discard events. So whoever relies on a ticket looks, less often
   * as it ages, whether its task is still there.
   *
   * Modal dialogs: any call may start a nested loop and not return. So before running a call that
   * has others behind it, the task makes sure that another task is posted.
   *
   * Order: a call must not overtake what its thread posted to the loop before it. Each task carries
   * a mark, the end of the list as it was just before the task was posted. The loop runs tasks in
   * order, so calls below the mark are safe. The mark moves on only when the list's end has been
   * read and the loop then has no application task waiting.
   */

  /** Input waits for two slices, and for the slow calls that a {@link CoarseClock} may overlook. */
  private static final long SLICE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /** This many queued calls in one slice are a stream, of which more is likely on its way. */
  private static final int DENSE_CALLS = 16;

  /** Most tasks have started by this time, and are never looked for. */
  private static final long FIRST_LOOK_NANOS = 20_000;

  /** Where the loop cannot tell, a task that has not run after this long counts as lost. */
  private static final long OVERDUE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  private static final String POST_FAILED = "Could not post to the main loop";

  /** One posted task. */
  private static final class Ticket implements Runnable {
    final long postedAt = Parker.nanoTime();

    /** When the first of the tasks that this one replaces was posted. */
    final long since;

    /** Racy on purpose: a look too many does no harm. */
    volatile long nextLookAt;

    /** Published by the post. */
    long mark;

    /** Made at the first look that finds the task old. */
    volatile @Nullable Stopwatch stopwatch;

    Ticket(@Nullable Ticket lost) {
      stopwatch = lost == null ? null : lost.stopwatch;
      since = lost == null ? postedAt : lost.since;
      putOffLook(postedAt);
    }

    @Override
    public void run() {
      serve(this, mark);
    }

    boolean isLost(long now) {
      if (now - nextLookAt < 0) {
        return false;
      }
      if (LoopThread.loop() instanceof BuiltInLoop loop
          ? loop.hasNoTask()
          : now - postedAt >= OVERDUE_NANOS) {
        return true;
      }
      putOffLook(now);
      return false;
    }

    /** Has a freeze looked into, if the loop has left this task alone for long enough. */
    void checkForFreeze(long now) {
      long limit = Settings.freezeNanos;
      if (now - since >= limit / 8) {
        Stopwatch watch = stopwatch;
        if (watch == null) {
          watch = new Stopwatch(since);
          stopwatch = watch;
        }
        watch.look(now, limit);
        if (now - since >= limit) {
          Silence.suspect(since, watch);
        }
      }
    }

    private void putOffLook(long now) {
      nextLookAt = now + Math.max(FIRST_LOOK_NANOS, Math.min((now - since) / 8, OVERDUE_NANOS));
    }
  }

  /** The task that senders rely on, until it starts. */
  private static final AtomicReference<@Nullable Ticket> POSTED = new AtomicReference<>();

  private static final Linger LINGER = new Linger();

  LoopWaker() {}

  @Override
  public void accept(@Nullable Object tag) {
    if (MainThread.get().isLoop()) {
      wake();
    }
  }

  static void wake() {
    if (POSTED.get() == null) {
      post(null);
    }
  }

  private static void post(@Nullable Ticket lost) {
    Headroom.reserve(); // An overflow inside the toolkit could leave a lock of its own held.
    Ticket ticket = new Ticket(lost);
    if (POSTED.compareAndSet(lost, ticket)) {
      try {
        ticket.mark = Calls.SyncList.end();
        LoopThread.loop().post(ticket);
      } catch (Throwable e) {
        POSTED.compareAndSet(ticket, null);
        throw e;
      }
    }
  }

  static void wakeIfLost(long now) {
    Ticket ticket = POSTED.get();
    if (ticket == null) {
      return;
    }
    // A task that was discarded long ago is no sign of a freeze, but its replacement is.
    boolean lost = ticket.isLost(now);
    if (lost) {
      post(ticket);
    }
    if (!lost || ticket.since != ticket.postedAt) {
      ticket.checkForFreeze(now);
    }
  }

  /** Whether a thread that waits for the loop should {@link #remind} it. */
  public static boolean needsReminder() {
    Ticket ticket = POSTED.get();
    return ticket != null ? ticket.isLost(Parker.nanoTime()) : isNeglected();
  }

  /** Recovers from a task that was lost, or from another thread's failure to post one. */
  public static void remind() {
    if (isNeglected()) {
      wake();
    }
    wakeIfLost(Parker.nanoTime());
  }

  private static boolean isNeglected() {
    return Mailbox.OF_LOOP.hasLetters() || (Calls.hook() == Calls.WAKE_LOOP && hasWork());
  }

  private static void serve(Ticket ticket, long postedMark) {
    POSTED.compareAndSet(ticket, null);
    if (!(LoopThread.loop() instanceof BuiltInLoop)) {
      // The only way to learn which threads have run another toolkit's loop.
      LoopThread.isCurrent();
    }
    CoarseClock clock = new CoarseClock();
    long start = clock.read();
    long mark = postedMark;
    boolean onMain = MainThread.get().isLoop();
    boolean deep = onMain && Nesting.isDeep();
    boolean dense = false;
    int served = 0;
    do {
      Runnable call = hasWork() ? CallServer.takeForLoop(mark) : null;
      if (call != null) {
        dense = call instanceof SyncCall sync ? sync.dense : ++served >= DENSE_CALLS;
        wakeForTheRest();
        CallServer.run(call, onMain);
      } else if (!deep && (hasWork() || (dense && linger()))) {
        mark = Calls.SyncList.end();
        if (LoopThread.loop().hasPendingTasks()) {
          break;
        }
      } else {
        break;
      }
    } while (!deep && clock.read() - start < SLICE_NANOS);
    wakeForTheRest();
  }

  private static boolean linger() {
    return LINGER.until(LoopWaker::hasWork, Timeouts.FOREVER);
  }

  private static void wakeForTheRest() {
    if (POSTED.get() == null && hasWork()) {
      try {
        wake();
      } catch (RuntimeException | Error e) {
        // A call may be in hand, which must still run. The next sender posts again.
        Log.error(POST_FAILED, e);
      }
    }
  }

  private static boolean hasWork() {
    return (Calls.SyncEvent.isSet() && MainThread.get().isLoop() && Calls.hasHookedCalls())
        || Mailbox.OF_LOOP.hasLetters();
  }
}
