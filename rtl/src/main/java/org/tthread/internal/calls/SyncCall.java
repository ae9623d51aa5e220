package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.List;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Linger;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Blocker;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;

/** A call whose caller waits for it. */
final class SyncCall extends ListedCall implements Blocker, BooleanSupplier {
  private static final Linger LINGER = new Linger();

  /** The innermost of the calls that the main thread is running. Used by that thread. */
  private static @Nullable SyncCall running;

  /** Whether the main thread is likely to get to this call, and to be sent another, very soon. */
  boolean dense;

  private final EventObject done = new EventObject(true, false);

  private volatile Kind kind = Kind.PENDING_CALL;

  /** Made by a caller that has slept for long, without limit. */
  private volatile @Nullable MainThreadSynchronizer synchronizer;

  private final Thread caller = Thread.currentThread();
  private @Nullable SyncCall outer;
  private boolean untimed;

  // Written before `done` is set and read after.
  private @Nullable Throwable failure;
  private @Nullable MainThread refusedBy;

  SyncCall(Runnable action) {
    super(action);
  }

  /** Runs on the main thread. Never throws. */
  @Override
  public void run() {
    outer = running;
    running = this;
    try {
      kind = Kind.RUNNING_CALL;
      action.run();
    } catch (Throwable e) {
      failure = e;
    } finally {
      running = outer;
      finish();
    }
  }

  /** Whether the main thread, which asks, is inside a call of this thread's. */
  static boolean isRunningFor(Thread caller) {
    for (SyncCall call = running; call != null; call = call.outer) {
      if (call.caller == caller) {
        return true;
      }
    }
    return false;
  }

  /** Tells the caller that this call, taken off the list, will not run. */
  void refuse(MainThread gone) {
    refusedBy = gone;
    finish();
  }

  private void finish() {
    // From here on the caller is as good as awake, and no tool should see it wait for this thread.
    kind = Kind.SIGNAL;
    showOwner();
    done.set();
  }

  private void showOwner() {
    MainThreadSynchronizer shown = synchronizer;
    if (shown != null) {
      shown.setOwner(kind == Kind.SIGNAL ? null : MainThread.get().thread());
      if (kind == Kind.SIGNAL) {
        shown.setOwner(null);
      }
    }
  }

  /** Waits for the call and rethrows its exception. Returns false if it timed out unstarted. */
  boolean await(long nanos) {
    if (dense) {
      linger(nanos);
    }
    if (!sleepUntilDone(nanos)) {
      return false;
    }
    if (refusedBy != null) {
      throw refusedBy.gone();
    }
    if (failure != null) {
      throw rethrow(failure);
    }
    return true;
  }

  private void linger(long nanos) {
    try {
      LINGER.until(this, nanos);
    } catch (VirtualMachineError e) {
      // The call is on the list, so the caller may not leave without withdrawing it.
    }
  }

  @Override
  public boolean getAsBoolean() {
    return done.isSet();
  }

  private boolean sleepUntilDone(long nanos) {
    long limit = nanos;
    while (!done.isSet()) {
      try (Wait wait = new Wait(this, limit).breakable(true)) {
        untimed = limit == Timeouts.FOREVER;
        if (done.await(wait) == WaitObject.TIMEOUT && withdraw()) {
          return false;
        }
      } catch (RuntimeException | Error e) {
        if (withdraw() || MainThread.get().isExiting()) {
          throw e;
        }
        Parker.nap();
      }
      // The call has started, and may be using the caller's data: it is seen through to its end.
      limit = Timeouts.FOREVER;
    }
    return true;
  }

  private boolean withdraw() {
    ThreadLock.enter();
    try {
      return SyncList.withdraw(this);
    } finally {
      ThreadLock.leave();
    }
  }

  /** Throws the same object, even a checked one that the call smuggled out. */
  @SuppressWarnings("unchecked")
  private static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
    try {
      failure.addSuppressed(new CallerStack());
    } catch (OutOfMemoryError e) {
      // The failure matters more than the stack.
    }
    throw (T) failure;
  }

  @Override
  public List<Thread> holders() {
    Thread main = MainThread.get().thread();
    return main == null || done.isSet() ? List.of() : List.of(main);
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public @Nullable String hint() {
    if (kind != Kind.PENDING_CALL) {
      return null;
    }
    if (!MainThread.get().isLoop()) {
      return "Nobody drains the list: a console program's main thread must call Classes.checkSynchronize or TThread.waitFor";
    }
    return Calls.hook() == null ? "Nobody drains the list: the wake-up is unhooked" : null;
  }

  @Override
  public boolean needsRecheck() {
    MainThread main = MainThread.get();
    MainThreadSynchronizer shown = synchronizer;
    return main.hasEnded()
        || main.isExiting()
        || (kind == Kind.PENDING_CALL && LoopWaker.needsReminder())
        || (shown != null && shown.owner() != main.thread());
  }

  @Override
  public String holderRole() {
    return "is the main thread";
  }

  @Override
  public Object parkBlocker() {
    MainThreadSynchronizer shown = synchronizer;
    return shown == null ? this : shown;
  }

  @Override
  public void recheck() {
    MainThread main = MainThread.get();
    if (main.hasEnded() || main.isExiting()) {
      throw main.gone();
    }
    LoopWaker.remind();
    if (untimed && synchronizer == null) {
      synchronizer = new MainThreadSynchronizer();
    }
    showOwner(); // AWT may have replaced its thread.
  }

  @Override
  public String toString() {
    return "the main thread to run a synchronized call";
  }

  /** Lets {@code jstack} see that the caller waits for the main thread. */
  @SuppressWarnings("serial")
  private static final class MainThreadSynchronizer extends AbstractOwnableSynchronizer {
    @Nullable Thread owner() {
      return getExclusiveOwnerThread();
    }

    void setOwner(@Nullable Thread thread) {
      setExclusiveOwnerThread(thread);
    }
  }

  /** Shows where {@code synchronize} was called, beside the main thread's stack. */
  private static final class CallerStack extends Exception {
    private static final long serialVersionUID = 1;

    CallerStack() {
      super("synchronized from " + Names.of(Thread.currentThread()));
    }
  }
}
