package org.tthread.classes;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.support.Timeouts.FOREVER;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.support.Log;

/** A thread's OnTerminate: the handler, and whether it is too late to set one. */
final class OnTerminate {
  private record State(@Nullable Consumer<TThread> handler, boolean closed) {}

  private final AtomicReference<State> state = new AtomicReference<>(new State(null, false));

  /** The main thread, while it runs the handler. */
  private volatile @Nullable Thread runner;

  @Nullable Consumer<TThread> get() {
    return requireNonNull(state.get()).handler();
  }

  void set(TThread owner, @Nullable Consumer<TThread> handler) {
    if (state.updateAndGet(old -> new State(handler, old.closed())).closed()
        && handler != null
        && !isRunningHere()) {
      Log.misuse(
          "OnTerminate of "
              + owner
              + " was set after the thread had ended, and will never run. Set it before the thread starts: in its constructor, or between super(true) and start()");
    }
  }

  /** Has the main thread run the handler, and waits for that. */
  void fire(TThread owner) {
    if (state.updateAndGet(old -> new State(old.handler(), old.handler() == null)).handler()
        != null) {
      CallSingletons.SENDER.synchronize(
          owner, () -> CallSingletons.RUNNER.run(() -> run(owner), true), FOREVER, false);
    }
  }

  /** Reads the handler again, so that the main thread can safely clear it up to the last moment. */
  private void run(TThread owner) {
    Consumer<TThread> handler = close();
    if (handler != null) {
      runner = Thread.currentThread();
      try {
        handler.accept(owner);
      } finally {
        runner = null;
      }
    }
  }

  /** Makes it too late for another handler, and returns the one that there is. */
  @Nullable Consumer<TThread> close() {
    return state.updateAndGet(old -> new State(old.handler(), true)).handler();
  }

  boolean isRunningHere() {
    return runner == Thread.currentThread();
  }
}
