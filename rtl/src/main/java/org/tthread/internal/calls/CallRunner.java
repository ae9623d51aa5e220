package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.support.ExceptionHandler;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;
import org.tthread.sysutils.EAbort;

/**
 * The receiver's half of the protocol. It takes one call or message at a time and runs it outside
 * ThreadLock, so a drain that starts inside a call finds all the rest.
 */
public final class CallRunner {
  /**
   * How often a wait that has left calls for later looks for new ones, which no event announces.
   */
  private static final long DEEP_POLL_NANOS = 200_000;

  private final MainQueue queue;
  private final NestingLimit nesting;

  /** The innermost synchronized call that is running. Used by the main thread. */
  private @Nullable SyncCall running;

  CallRunner(MainQueue queue) {
    this.queue = queue;
    nesting = queue.nesting;
  }

  /** Runs a call or a message, for which nobody is there to catch. Never throws. */
  public void run(Runnable call, boolean onMain) {
    try {
      if (onMain) {
        runOnMain(call);
      } else {
        call.run();
      }
    } catch (EAbort e) {
      // Silent, as in Delphi.
    } catch (Throwable e) {
      ExceptionHandler.handle(e);
    }
  }

  private void runOnMain(Runnable call) {
    SyncCall outer = running;
    if (call instanceof SyncCall sync) {
      sync.outer = outer;
      running = sync;
    }
    try {
      nesting.run(call);
    } finally {
      running = outer;
    }
  }

  /** Whether the current thread is inside a synchronized call for which {@code caller} waits. */
  public boolean isInCallOf(Thread caller) {
    SyncCall call = MainThread.get().seemsCurrent() ? running : null;
    while (call != null && call.caller != caller) {
      call = call.outer;
    }
    return call != null;
  }

  /** Whether the current thread is inside any synchronized call. */
  public boolean isInCall() {
    return MainThread.get().seemsCurrent() && running != null;
  }

  // Drains

  /** Runs the calls that are pending, waiting for one if there is none. Returns whether any ran. */
  public boolean checkSynchronize(MainThread main, long nanos) {
    if (drain(main, null, false)) {
      return true;
    }
    if (nanos == 0) {
      return false;
    }
    try (Wait wait = new Wait(queue.SyncEvent, nanos)) {
      while (queue.SyncEvent.await(wait) != WaitObject.TIMEOUT && main == MainThread.get()) {
        if (drain(main, wait, false)) {
          return true;
        }
        if (wait.isOver()) {
          break;
        }
        if (nesting.isDeep()) {
          Parker.nap();
        }
      }
      return false;
    }
  }

  /** Waits for an object. The main thread runs calls meanwhile. Returns the outcome. */
  public int await(Wait wait, WaitObject object) {
    for (MainThread main = MainThread.get(); main.isCurrent(); main = MainThread.get()) {
      int outcome = Waiter.awaitAny(wait.wakingFor(WakesFor.CALLS), object, queue.SyncEvent);
      if (outcome != WaitObject.SIGNALED + 1) {
        return outcome;
      }
      if (!drain(main, wait, true) && nesting.isDeep()) {
        outcome = object.await(wait, DEEP_POLL_NANOS);
        if (outcome != WaitObject.TIMEOUT) {
          return outcome;
        }
      }
      if (wait.isOver()) {
        break;
      }
    }
    return object.await(wait.wakingFor(WakesFor.NOTHING));
  }

  /**
   * As {@link #await(Wait, WaitObject)}, in a wait that a deadlock may end. Returns false on
   * timeout.
   */
  public boolean await(WaitObject object, long nanos) {
    try (Wait wait = new Wait(object, nanos).breakable(true)) {
      return await(wait, object) != WaitObject.TIMEOUT;
    }
  }

  /** Runs the calls that are pending, for a wait that has ended and so needs none of them. */
  public void drainAfter(Wait wait) {
    MainThread main = MainThread.get();
    if (main.isCurrent() && !nesting.isDeep()) {
      drain(main, wait, true);
    }
  }

  /** Runs the sent messages and the calls that are pending now. Returns whether there were any. */
  private boolean drain(MainThread main, @Nullable Wait wait, boolean untilOver) {
    if (wait != null) {
      wait.pause();
    }
    MessageQueue messages = queue.mainMessages;
    boolean ran = messages != null && runSentMessages(messages);
    long end = queue.SyncList.end();
    for (Runnable call = queue.takeCall(main, end, wait);
        call != null;
        call = queue.takeCall(main, end, wait)) {
      run(call, true);
      ran = true;
      if (nesting.isDeep() || (untilOver && requireNonNull(wait).isOver())) {
        break;
      }
    }
    return ran;
  }

  // Message loops, on the thread that owns the messages

  /**
   * Runs the sent messages, and returns the first other one that passes the filter. A main thread
   * that removes posted messages first runs the calls that were made before that one.
   */
  public @Nullable Message nextMessage(MessageQueue messages, MessageFilter filter) {
    return nextMessage(messages, filter, Long.MAX_VALUE);
  }

  private @Nullable Message nextMessage(MessageQueue messages, MessageFilter filter, long cap) {
    runSentMessages(messages);
    MainThread main = MainThread.get();
    boolean runsCalls = filter.remove() && filter.includes(MessageQueue.POSTED) && main.isCurrent();
    long end = Math.min(cap, queue.SyncList.end());
    while (true) {
      Runnable next = queue.takeNext(runsCalls ? main : null, messages, filter, end);
      if (next == null || next instanceof Message) {
        return (Message) next;
      }
      run(next, true);
    }
  }

  /** Runs the messages and the calls that have come by now, but not the quit message. */
  public void runPending(MessageQueue messages, boolean withTicks) {
    long end = queue.SyncList.end();
    int kinds = MessageQueue.POSTED | MessageQueue.ANY_POSTED | (withTicks ? MessageQueue.TICK : 0);
    MessageFilter filter = new MessageFilter(kinds, message -> message.number < end, true);
    while (!isPostponing(messages)) {
      Message message = nextMessage(messages, filter, end);
      if (message == null) {
        break;
      }
      run(message, queue.mainMessages == messages);
    }
    messages.markAllNew(); // What came meanwhile was passed over, and must end the next wait.
  }

  /** Runs the messages that have been sent by now, and returns whether there were any. */
  public boolean runSentMessages(MessageQueue messages) {
    boolean any = false;
    for (long end = -1;
        messages.hasSent() && messages.isOwner() && !isPostponing(messages);
        any = true) {
      Message message;
      try (var held = queue.ThreadLock.guard()) {
        end = any ? end : queue.SyncList.end();
        message = messages.takeSent(end);
      }
      if (message == null) {
        break;
      }
      run(message, queue.mainMessages == messages);
    }
    return any;
  }

  /** Handlers that wait would nest without end, as calls would. */
  private boolean isPostponing(MessageQueue messages) {
    return queue.mainMessages == messages && nesting.isPostponing();
  }
}
