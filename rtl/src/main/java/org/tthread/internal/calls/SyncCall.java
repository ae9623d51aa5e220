package org.tthread.internal.calls;

import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Names;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.EventObject;

/** A call whose caller waits for it. As a supplier, it tells whether it is done. */
final class SyncCall implements Runnable, BooleanSupplier {
  final Runnable action;
  final Thread caller = Thread.currentThread();
  final EventObject done = new EventObject(true, false);

  volatile WaitKind kind = WaitKind.PENDING_CALL;

  /** Whether the main thread is likely to get to this call, and to be sent another, very soon. */
  boolean inStream;

  /** The synchronized call inside which the main thread runs this one. */
  @Nullable SyncCall outer;

  /** Made by a caller that has slept for long, without limit. */
  volatile @Nullable MainThreadSynchronizer synchronizer;

  // Written before `done` is set and read after.
  private @Nullable Throwable failure;
  private @Nullable MainThread refusedBy;

  SyncCall(Runnable action) {
    this.action = action;
  }

  /** Runs on the main thread. Never throws. */
  @Override
  public void run() {
    try {
      kind = WaitKind.RUNNING_CALL;
      action.run();
    } catch (Throwable e) {
      failure = e;
    } finally {
      finish();
    }
  }

  /** Tells the caller that this call, taken off the list, will not run. */
  void refuse(MainThread gone) {
    refusedBy = gone;
    finish();
  }

  private void finish() {
    // From here on the caller is as good as awake, and no tool should see it wait for this thread.
    kind = WaitKind.SIGNAL;
    showOwner();
    done.set();
  }

  void showOwner() {
    MainThreadSynchronizer shown = synchronizer;
    if (shown != null) {
      shown.setOwner(kind == WaitKind.SIGNAL ? null : MainThread.get().thread());
      if (kind == WaitKind.SIGNAL) {
        shown.setOwner(null);
      }
    }
  }

  @Override
  public boolean getAsBoolean() {
    return done.isSet();
  }

  /** Throws what the call threw: the same object, even a checked one that it smuggled out. */
  @SuppressWarnings("unchecked")
  <T extends Throwable> void rethrow() throws T {
    if (refusedBy != null) {
      throw refusedBy.gone();
    }
    if (failure != null) {
      try {
        failure.addSuppressed(new CallerStack());
      } catch (OutOfMemoryError e) {
        // The failure matters more than the stack.
      }
      throw (T) failure;
    }
  }

  /** Lets {@code jstack} see that the caller waits for the main thread. */
  @SuppressWarnings("serial")
  static final class MainThreadSynchronizer extends AbstractOwnableSynchronizer {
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
