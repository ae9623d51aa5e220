package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.internal.watchdog.Picture;
import org.tthread.sysutils.EAbort;

/**
 * The main thread's half of the protocol. It takes one call at a time and runs it outside
 * ThreadLock, so a drain that starts inside a call finds all the rest.
 */
public final class CallServer {

  private CallServer() {}

  /** Runs the calls that are pending, waiting for one if there is none. Returns whether any ran. */
  public static boolean checkSynchronize(MainThread main, long nanos) {
    if (drain(main, null)) {
      return true;
    }
    if (nanos == 0) {
      return false;
    }
    try (Wait wait = new Wait(Calls.SyncEvent, nanos)) {
      while (Calls.SyncEvent.await(wait) != WaitObject.TIMEOUT && main == MainThread.get()) {
        wait.pause();
        if (drain(main, null)) {
          return true;
        }
      }
      return false;
    }
  }

  /** Waits for the first of {@code objects}, serving calls meanwhile if this is the main thread. */
  public static int await(Wait wait, WaitObject... objects) {
    for (MainThread main = MainThread.get(); main.isCurrent(); main = MainThread.get()) {
      WaitObject[] orCalls = Arrays.copyOf(objects, objects.length + 1);
      orCalls[objects.length] = Calls.SyncEvent;
      wait.serving(Picture.Serves.CALLS);
      int outcome = Waiter.awaitAny(wait, orCalls);
      if (outcome != WaitObject.SIGNALED + objects.length) {
        return outcome;
      }
      drain(main, wait);
      if (wait.isOver()) {
        break;
      }
    }
    wait.serving(Picture.Serves.NOTHING);
    return Waiter.awaitAny(wait, objects);
  }

  /** Runs the calls that are pending now, but none after {@code wait} is over. */
  public static boolean drain(MainThread main, @Nullable Wait wait) {
    if (wait != null) {
      wait.pause();
    }
    long limit = end();
    boolean ran = false;
    for (Runnable call = take(main, limit); call != null; call = take(main, limit)) {
      run(call);
      ran = true;
      if (wait != null && wait.isOver()) {
        break;
      }
    }
    return ran;
  }

  /** Returns the number that the next call will get. */
  static long end() {
    ThreadLock.enter();
    try {
      return SyncList.end();
    } finally {
      ThreadLock.leave();
    }
  }

  /**
   * Takes the oldest call, if its number is below the limit and {@code main} is still in office.
   */
  static @Nullable Runnable take(MainThread main, long limit) {
    ThreadLock.enter();
    try {
      Runnable call = main == MainThread.get() ? SyncList.take(limit) : null;
      Backlog.callTaken();
      return call;
    } finally {
      ThreadLock.leave();
    }
  }

  /** Runs a call for which nobody is there to catch. Never throws. */
  public static void run(Runnable call) {
    try {
      call.run();
    } catch (EAbort e) {
      // Silent, as in Delphi.
    } catch (Throwable e) {
      ExceptionHandler.handle(e);
    }
  }

  /** Empties the list of a main thread that is gone. Called under ThreadLock. */
  static void refuseAll(MainThread gone) {
    DelayedCalls.removeIf(delayed -> true);
    while (SyncList.size() > 0) {
      if (SyncList.take(Long.MAX_VALUE) instanceof SyncCall call) {
        call.refuse(gone);
      }
    }
  }
}
