package org.tthread.classes;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.WeakSet;

/**
 * Threads that end with their owner. Not in Delphi.
 *
 * <pre>{@code
 * TThreadGroup threads = new TThreadGroup();
 * threads.add(TThread.create(Loader::new));
 * ...
 * threads.free(); // all have ended, and none of their queued calls will run
 * }</pre>
 *
 * <p>A group keeps no thread alive, so one that has ended is forgotten; if that needs its {@code
 * destroy}, let it free itself. Any thread may use a group.
 */
public final class TThreadGroup implements AutoCloseable {
  /** The JVM keeps a thread that runs, and a pending call its tag, so none that matters is lost. */
  private final WeakSet<TThread> members = new WeakSet<>();

  private volatile boolean freed;

  /** Set by {@link #freeWhenEnded}. */
  private volatile @Nullable Executor destroyer;

  /** Creates an empty group. */
  public TThreadGroup() {}

  /**
   * Adds a thread, without starting it; where another thread may be freeing the group, start it
   * first. After {@link #free} the thread is terminated at once, and freed if it has been started.
   *
   * @param <T> its class
   * @param thread the thread
   * @return the thread
   * @throws EThread if it is a stand-in from {@link TThread#current}
   */
  public <T extends TThread> T add(T thread) {
    if (thread.isExternalThread()) {
      throw thread.lifecycle.refusal("add", "it was not created as a TThread");
    }
    // free() sets the flag and then lists the members, so one of us sees the other.
    members.add(thread);
    Executor later = destroyer;
    if (later != null) {
      terminateOnce(thread);
      later.execute(
          () -> {
            if (thread.lifecycle.isStarted()) {
              thread.lifecycle.freeWhenEnded(later);
            }
          });
    } else if (freed && thread.lifecycle.isStarted()) {
      release(thread);
    } else if (freed) {
      thread.terminate();
    }
    return thread;
  }

  /** Calls {@link TThread#terminate} on each thread that has not ended. */
  public void terminate() {
    forEach(List.of(ifUnfinished(TThread::terminate)));
  }

  /** Calls {@link TThread#terminateAndInterrupt} on each thread that has not ended. */
  public void terminateAndInterrupt() {
    forEach(List.of(ifUnfinished(TThread::terminateAndInterrupt)));
  }

  /**
   * Waits, as {@link TThread#waitFor()} does, for the threads that have been started, also those
   * that are added meanwhile. It does not wait for the calling thread, nor for one whose
   * synchronized call or OnTerminate is calling.
   *
   * @throws org.tthread.kernel.EDeadlock if the library breaks one of these waits
   */
  public void waitFor() {
    Set<TThread> awaited = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int known = -1; known != awaited.size(); ) {
      known = awaited.size();
      for (TThread thread : members.toList()) {
        if (thread.lifecycle.isStarted() && thread.lifecycle.mayWait() && awaited.add(thread)) {
          thread.waitFor();
        }
      }
    }
  }

  /**
   * Tells all threads to stop, and then frees each, which waits for it and drops its queued calls.
   * One that {@link #waitFor} would not wait for frees itself as it ends. If a step throws, the
   * others still happen. Freeing again does nothing new.
   */
  public void free() {
    freed = true;
    forEach(List.of(ifUnfinished(TThread::terminate), TThreadGroup::release));
  }

  /**
   * As {@link #free}, without waiting. All threads are told to stop now, and each is freed when it
   * has ended. The JVM does not end by itself before that. A thread that is added later is treated
   * in the same way. A warning names each thread that is still running after five seconds.
   *
   * @param executor runs each thread's {@code destroy}, as {@code EventQueue::invokeLater} would
   * @return the threads that are being freed
   */
  public List<TThread> freeWhenEnded(Executor executor) {
    destroyer = requireNonNull(executor, "executor");
    // Not at once: the caller may be about to start a thread that it has just added.
    Consumer<TThread> free =
        thread -> executor.execute(() -> thread.lifecycle.freeWhenEnded(executor));
    forEach(List.of(TThreadGroup::terminateOnce, free));
    return members.toList();
  }

  /** The same as {@link #free}. */
  @Override
  public void close() {
    free();
  }

  private static void terminateOnce(TThread thread) {
    if (!thread.isFinished() && !thread.lifecycle.isAwaited()) {
      thread.terminate();
    }
  }

  private static void release(TThread thread) {
    if (thread.lifecycle.mayWait()) {
      thread.lifecycle.free(thread.isTerminated());
    } else {
      thread.lifecycle.freeAtEnd();
    }
    TThread.removeQueuedEvents(thread);
  }

  private static Consumer<TThread> ifUnfinished(Consumer<TThread> step) {
    return thread -> {
      if (!thread.isFinished()) {
        step.accept(thread);
      }
    };
  }

  /** Takes every thread through each step before the next. Throws the first failure at the end. */
  private void forEach(List<Consumer<TThread>> steps) {
    List<TThread> threads = members.toList();
    RuntimeException first = null;
    for (Consumer<TThread> step : steps) {
      for (TThread thread : threads) {
        try {
          step.accept(thread);
        } catch (RuntimeException e) {
          if (first == null) {
            first = e;
          } else if (first != e) {
            first.addSuppressed(e);
          }
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
