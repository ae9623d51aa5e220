package org.tthread.internal.calls;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.CoarseClock;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.internal.watchdog.Intervals;
import org.tthread.internal.watchdog.Watchdog;

/**
 * Has the {@link MainLoop} run the calls and its messages, many to one posted task. It is the
 * default WakeMainThread.
 */
public final class LoopWaker implements Consumer<@Nullable Object>, BooleanSupplier {
  /*
   * No lost wake-up: a sender adds its call and then reads `posted`; the task clears `posted` and then
   * looks at the list. One of them sees the other.
   *
   * One chain: a task clears only itself from `posted`. Otherwise one that was taken for lost, but was
   * merely late, would post successors beside those of its replacement, and crowd out painting.
   *
   * Lost tasks: an application may discard events. So whoever relies on a task looks, less often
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
  private static final long SLICE_NANOS = TimeUnit.MICROSECONDS.toNanos(500);

  /** This many queued calls in one slice are a stream, of which more is likely on its way. */
  private static final int STREAM_CALLS = 16;

  /** Most tasks have started by this time, and are never looked for. */
  private static final long FIRST_LOOK_NANOS = 20_000;

  /** Where the loop cannot tell, a task that has not run after this long counts as lost. */
  private static final long OVERDUE_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A field is made with its class; a literal at its first use, which a full heap would fail. */
  private static final String POST_FAILED = "Could not post to the main loop";

  /** One posted task. */
  private final class LoopTask implements Runnable {
    final long postedAt = Parker.nanoTime();

    /** When the first of the tasks that this one replaces was posted. */
    final long since;

    /** Racy on purpose: a look too many does no harm. */
    volatile long nextLookAt;

    /** Published by the post. */
    long mark;

    LoopTask(@Nullable LoopTask lost) {

      since = lost == null ? postedAt : lost.since;
      putOffLook(postedAt);
    }

    @Override
    public void run() {
      runCalls(this, mark);
    }

    boolean isLost(long now) {
      if (now - nextLookAt < 0) {
        return false;
      }
      if (EventLoopThread.loop() instanceof SwingLoopQueries loop
          ? loop.hasNoTask()
          : now - postedAt >= OVERDUE_NANOS) {
        return true;
      }
      putOffLook(now);
      return false;
    }

    /** Has a freeze looked into, if the loop has left this task alone for long enough. */
    void checkForFreeze(long now) {
      if (now - since >= Settings.freezeNanos / Intervals.SUSPICION_DIVISOR) {
        try {
          Watchdog.get().freezes.suspect(since);
        } catch (LinkageError e) {
          // The watchdog was first needed on a full heap. Calls must work without it.
        }
      }
    }

    private void putOffLook(long now) {
      nextLookAt = now + Math.max(FIRST_LOOK_NANOS, Math.min((now - since) / 8, OVERDUE_NANOS));
    }
  }

  private final MainQueue queue;
  private final CallRunner runner;

  /** The task that senders rely on, until it starts. */
  private final AtomicReference<@Nullable LoopTask> posted = new AtomicReference<>();

  private final SpinPolicy spinPolicy = new SpinPolicy();
  private final BacklogAge backlogAge;

  LoopWaker(MainQueue queue, CallRunner runner) {
    this.queue = queue;
    this.runner = runner;
    backlogAge = new BacklogAge(queue);
  }

  @Override
  public void accept(@Nullable Object tag) {
    if (MainThread.get().isLoop()) {
      wake();
    }
  }

  void wake() {
    if (posted.get() == null) {
      post(null);
    }
  }

  private void post(@Nullable LoopTask lost) {
    StackReserve.reserve(); // An overflow inside the toolkit could leave a lock of its own held.
    LoopTask task = new LoopTask(lost);
    if (posted.compareAndSet(lost, task)) {
      try {
        task.mark = queue.SyncList.end();
        EventLoopThread.loop().post(task);
      } catch (Throwable e) {
        posted.compareAndSet(task, null);
        throw e;
      }
    }
  }

  void wakeIfLost(long now) {
    LoopTask task = posted.get();
    if (task == null) {
      return;
    }
    // A task that was discarded long ago is no sign of a freeze, but its replacement is.
    boolean lost = task.isLost(now);
    if (lost) {
      post(task);
    }
    if (!lost || task.since != task.postedAt) {
      task.checkForFreeze(now);
    }
  }

  /** Whether a thread that waits for the loop should {@link #remind} it. */
  public boolean needsReminder() {
    LoopTask task = posted.get();
    return task != null ? task.isLost(Parker.nanoTime()) : isNeglected();
  }

  /** Recovers from a task that was lost, or from another thread's failure to post one. */
  public void remind() {
    if (isNeglected()) {
      wake();
    }
    wakeIfLost(Parker.nanoTime());
  }

  private boolean isNeglected() {
    return queue.loopMessages.hasMessages() || (queue.wakeHook() == this && queue.hasWorkForLoop());
  }

  private void runCalls(LoopTask task, long postedMark) {
    posted.compareAndSet(task, null);
    if (!(EventLoopThread.loop() instanceof SwingLoopQueries)) {
      // The only way to learn which threads have run another toolkit's loop.
      EventLoopThread.isCurrent();
    }
    CoarseClock clock = new CoarseClock();
    long start = clock.read();
    long mark = postedMark;
    boolean onMain = MainThread.get().isLoop();
    boolean deep = onMain && queue.nesting.isDeep();
    boolean inStream = false;
    int ran = 0;
    do {
      Runnable call =
          queue.hasWorkForLoop() && !(deep && queue.nesting.isPostponing()) ? take(mark) : null;
      if (call != null) {
        inStream = call instanceof SyncCall sync ? sync.inStream : ++ran >= STREAM_CALLS;
        wakeForTheRest();
        runner.run(call, onMain);
      } else if (!deep
          && (queue.hasWorkForLoop()
              || (inStream && spinPolicy.spinUntil(this, Timeouts.FOREVER)))) {
        mark = queue.SyncList.end();
        if (EventLoopThread.loop().hasPendingTasks()) {
          break;
        }
      } else {
        break;
      }
    } while (!deep && clock.read() - start < SLICE_NANOS);
    wakeForTheRest();
    if (onMain) {
      backlogAge.check(start);
    }
  }

  private @Nullable Runnable take(long mark) {
    MainThread main = MainThread.get();
    return queue.takeNext(
        main.isLoop() ? main : null, queue.loopMessages, MessageFilter.FOR_LOOP, mark);
  }

  /** Whether there is work, for the spin policy. */
  @Override
  public boolean getAsBoolean() {
    return queue.hasWorkForLoop();
  }

  private void wakeForTheRest() {
    if (posted.get() == null && queue.hasWorkForLoop()) {
      try {
        wake();
      } catch (RuntimeException | Error e) {
        // A call may be in hand, which must still run. The next sender posts again.
        Log.error(POST_FAILED, e);
      }
    }
  }
}
