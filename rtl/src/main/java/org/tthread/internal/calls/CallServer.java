package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.sysutils.EAbort;

/**
 * The main thread's half of the protocol. It takes one call at a time and runs it outside
 * ThreadLock, so a drain that starts inside a call finds all the rest.
 */
public final class CallServer {

  private static final long DEEP_POLL_NANOS = 200_000;

  private CallServer() {}

  /** Runs the calls that are pending, waiting for one if there is none. Returns whether any ran. */
  public static boolean checkSynchronize(MainThread main, long nanos) {
    if (drain(main, null, false)) {
      return true;
    }
    if (nanos == 0) {
      return false;
    }
    try (Wait wait = new Wait(Calls.SyncEvent, nanos)) {
      while (Calls.SyncEvent.await(wait) != WaitObject.TIMEOUT && main == MainThread.get()) {
        if (drain(main, wait, false)) {
          return true;
        }
        if (wait.isOver()) {
          break;
        }
        if (Nesting.isDeep()) {
          Parker.nap();
        }
      }
      return false;
    }
  }

  /**
   * Waits for an object, serving calls meanwhile if this is the main thread. Returns the outcome.
   */
  public static int await(Wait wait, WaitObject object) {
    for (MainThread main = MainThread.get(); main.isCurrent(); main = MainThread.get()) {
      int outcome = Waiter.awaitAny(wait.serving(Serves.CALLS), object, Calls.SyncEvent);
      if (outcome != WaitObject.SIGNALED + 1) {
        return outcome;
      }
      if (!drain(main, wait, true) && Nesting.isDeep()) {
        // SyncEvent stays set for the calls that were left, so it cannot tell of a new one.
        outcome = object.await(wait, DEEP_POLL_NANOS);
        if (outcome != WaitObject.TIMEOUT) {
          return outcome;
        }
      }
      if (wait.isOver()) {
        break;
      }
    }
    return object.await(wait.serving(Serves.NOTHING));
  }

  /** Runs the calls that are pending, for a wait that has ended and so needs none of them. */
  public static void drainAfter(Wait wait) {
    MainThread main = MainThread.get();
    if (main.isCurrent() && !Nesting.isDeep()) {
      drain(main, wait, true);
    }
  }

  /** Runs the sent letters and the calls that are pending now. Returns whether there were any. */
  private static boolean drain(MainThread main, @Nullable Wait wait, boolean untilOver) {
    if (wait != null) {
      wait.pause();
    }
    Mailbox mailbox = Calls.mainMailbox;
    boolean ran = mailbox != null && LetterServer.serveSent(mailbox);
    long limit = SyncList.end();
    for (Runnable call = take(main, limit, wait); call != null; call = take(main, limit, wait)) {
      run(call, true);
      ran = true;
      if (Nesting.isDeep() || (untilOver && requireNonNull(wait).isOver())) {
        break;
      }
    }
    return ran;
  }

  /**
   * Takes the oldest call, if its number is below the limit and {@code main} is still in office.
   */
  static @Nullable Runnable take(MainThread main, long limit, @Nullable Wait wait) {
    ThreadLock.enter();
    try {
      return main == MainThread.get() ? takeCall(limit, wait) : null;
    } finally {
      ThreadLock.leave();
    }
  }

  /** Takes what is next for the loop, of its letters and the calls below the limit. */
  static @Nullable Runnable takeForLoop(long limit) {
    ThreadLock.enter();
    try {
      Mailbox mailbox = Mailbox.OF_LOOP;
      Runnable call = null;
      boolean patient = false;
      if (MainThread.get().isLoop()) {
        patient = Nesting.isPatient();
        call = takeCall(Math.min(Math.min(limit, Calls.hookedBelow), mailbox.oldest()), null);
      }
      return call != null || patient || !mailbox.hasLetters() ? call : mailbox.take(limit);
    } finally {
      ThreadLock.leave();
    }
  }

  private static @Nullable Runnable takeCall(long limit, @Nullable Wait wait) {
    Runnable call =
        Nesting.isDeep() && SyncList.size() > 0
            ? Nesting.take(limit, wait == null ? List.of() : wait.holders())
            : SyncList.take(limit);
    Backlog.callTaken();
    return call;
  }

  /** Runs a call or a letter, for which nobody is there to catch. Never throws. */
  public static void run(Runnable call, boolean onMain) {
    try {
      if (onMain) {
        Nesting.run(call);
      } else {
        call.run();
      }
    } catch (EAbort e) {
      // Silent, as in Delphi.
    } catch (Throwable e) {
      ExceptionHandler.handle(e);
    }
  }

  /** Whether the current thread is inside a synchronized call for which {@code caller} waits. */
  public static boolean isServing(Thread caller) {
    return MainThread.get().seemsCurrent() && SyncCall.isRunningFor(caller);
  }

  /** Empties the list of a main thread that is gone. Called under ThreadLock. */
  static void refuseAll(MainThread gone) {
    DelayedCalls.clear();
    while (SyncList.size() > 0) {
      if (SyncList.take(Long.MAX_VALUE) instanceof SyncCall call) {
        call.refuse(gone);
      }
    }
  }
}
