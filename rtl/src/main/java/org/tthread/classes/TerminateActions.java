package org.tthread.classes;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Log;
import org.tthread.kernel.Guard;
import org.tthread.threading.EOperationCancelled;

/** What is to be closed when a thread is terminated, so that a call which blocks on it ends. */
final class TerminateActions {
  private final Queue<Action> actions = new ConcurrentLinkedQueue<>();
  private volatile boolean terminated;
  private volatile boolean anyClosed;

  /** Whoever takes an action out of the queue decides whether it runs. */
  private final class Action implements Guard, Runnable {
    private final AutoCloseable resource;

    Action(AutoCloseable resource) {
      this.resource = resource;
    }

    @Override
    public void run() {
      anyClosed = true;
      try {
        resource.close();
      } catch (Throwable e) {
        Log.error("Could not close what a terminated thread was using", e);
      }
    }

    @Override
    public void close() {
      actions.remove(this);
    }
  }

  Guard add(AutoCloseable resource) {
    Action action = new Action(requireNonNull(resource, "resource"));
    // runAll sets the flag and then empties the queue, so one of us sees the other.
    actions.add(action);
    if (terminated && actions.remove(action)) {
      action.run();
    }
    return action;
  }

  /**
   * Each gets a thread: the caller may be the main thread, and closing a reader waits for its read.
   */
  void runAll() {
    terminated = true;
    for (Action action = actions.poll(); action != null; action = actions.poll()) {
      try {
        HelperThreads.start("TThread close", action);
      } catch (OutOfMemoryError noThread) {
        action.run();
      }
    }
  }

  void clear() {
    actions.clear();
  }

  /** Whether a failure is just how a blocking call answered the closing. */
  boolean explains(Throwable failure) {
    return anyClosed
        && (failure instanceof IOException
            || failure instanceof UncheckedIOException
            || failure instanceof CancellationException
            || failure instanceof EOperationCancelled);
  }
}
