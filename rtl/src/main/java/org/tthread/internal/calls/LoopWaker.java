package org.tthread.internal.calls;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.CoarseClock;
import org.tthread.internal.support.Linger;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.MainThread;

/** The default WakeMainThread: it has the {@link MainLoop} serve calls, many to one posted task. */
final class LoopWaker implements Consumer<@Nullable Object> {
  /*
   * No lost wake-up: a sender adds its call and then reads POSTED; the task clears POSTED and then
   * looks at the list. One of them sees the other.
   *
   * One chain: a task clears only its own ticket. Otherwise one that was taken for lost, but was
   * merely late, would post successors beside those of its replacement, and crowd out painting.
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

  /** A task that has not run after this long may have been discarded by the application. */
  private static final long OVERDUE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  private static final String POST_FAILED = "Could not post to the main loop";

  /** Stands, by identity, for one posted task. */
  private record Ticket(long postedAt) {}

  /** The task that senders rely on, until it starts. */
  private static final AtomicReference<@Nullable Ticket> POSTED = new AtomicReference<>();

  @Override
  public void accept(@Nullable Object tag) {
    wake();
  }

  static void wake() {
    if (POSTED.get() == null && MainThread.get().isLoop()) {
      post(new Ticket(Parker.nanoTime()));
    }
  }

  private static void post(Ticket ticket) {
    if (POSTED.compareAndSet(null, ticket)) {
      try {
        long mark = CallServer.end();
        MainThread.loop().post(() -> serve(ticket, mark));
      } catch (Throwable e) {
        POSTED.compareAndSet(ticket, null);
        throw e;
      }
    }
  }

  /** Lets a waiting caller recover from a task that was lost, or from another's failure to post. */
  static void wakeIfOverdue() {
    Ticket ticket = POSTED.get();
    if (isOverdue()) {
      POSTED.compareAndSet(ticket, null);
      wake();
    }
  }

  static boolean isOverdue() {
    Ticket ticket = POSTED.get();
    return Calls.hook() == Calls.WAKE_LOOP
        && MainThread.get().isLoop()
        && (ticket == null || Parker.nanoTime() - ticket.postedAt() >= OVERDUE_NANOS);
  }

  private static void serve(Ticket ticket, long postedMark) {
    POSTED.compareAndSet(ticket, null);
    MainThread main = MainThread.get();
    if (!main.isLoop()) {
      return;
    }
    CoarseClock clock = new CoarseClock();
    long start = clock.read();
    long mark = postedMark;
    boolean dense = false;
    int served = 0;
    do {
      Runnable call = CallServer.take(main, mark);
      if (call != null) {
        dense = call instanceof SyncCall sync ? sync.dense : ++served >= DENSE_CALLS;
        wakeForTheRest();
        CallServer.run(call);
      } else if (isHooked() && (Calls.SyncEvent.isSet() || (dense && linger()))) {
        mark = CallServer.end();
        if (MainThread.loop().hasPendingTasks()) {
          break;
        }
      } else {
        break;
      }
    } while (clock.read() - start < SLICE_NANOS);
    wakeForTheRest();
  }

  private static boolean linger() {
    return Linger.until(Calls.SyncEvent::isSet, Linger.BRIEF_NANOS);
  }

  private static void wakeForTheRest() {
    if (POSTED.get() == null && Calls.SyncEvent.isSet() && isHooked()) {
      try {
        wake();
      } catch (RuntimeException | Error e) {
        // A call may be in hand, which must still run. The next sender posts again.
        Log.error(POST_FAILED, e);
      }
    }
  }

  private static boolean isHooked() {
    return Calls.hook() != null;
  }
}
