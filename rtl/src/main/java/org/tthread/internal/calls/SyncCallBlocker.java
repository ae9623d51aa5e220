package org.tthread.internal.calls;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.Blocker;

/** A caller's wait for its {@link SyncCall}, as the watchdog sees it. */
record SyncCallBlocker(MainQueue queue, LoopWaker waker, SyncCall call, long timeoutNanos)
    implements Blocker {
  @Override
  public WaitKind kind() {
    return call.kind;
  }

  @Override
  public List<Thread> holders() {
    Thread main = MainThread.get().thread();
    return main == null || call.done.isSet() ? List.of() : List.of(main);
  }

  @Override
  public String holderRole() {
    return "is the main thread";
  }

  @Override
  public @Nullable String hint() {
    if (call.kind != WaitKind.PENDING_CALL) {
      return null;
    }
    if (!MainThread.get().isLoop()) {
      return "Nobody drains the list: a console program's main thread must call Classes.checkSynchronize or TThread.waitFor";
    }
    return queue.wakeHook() == null ? "Nobody drains the list: the wake-up is unhooked" : null;
  }

  @Override
  public boolean needsRecheck() {
    MainThread main = MainThread.get();
    SyncCall.MainThreadSynchronizer shown = call.synchronizer;
    return main.hasEnded()
        || main.isExiting()
        || (call.kind == WaitKind.PENDING_CALL && waker.needsReminder())
        || (shown != null && shown.owner() != main.thread());
  }

  @Override
  public void recheck() {
    MainThread main = MainThread.get();
    if (main.hasEnded() || main.isExiting()) {
      throw main.gone();
    }
    waker.remind();
    if (timeoutNanos == Timeouts.FOREVER && call.synchronizer == null) {
      call.synchronizer = new SyncCall.MainThreadSynchronizer();
    }
    call.showOwner(); // AWT may have replaced its thread.
  }

  @Override
  public Object parkBlocker() {
    return Objects.requireNonNullElse(call.synchronizer, call);
  }

  @Override
  public String toString() {
    return "the main thread to run a synchronized call";
  }
}
