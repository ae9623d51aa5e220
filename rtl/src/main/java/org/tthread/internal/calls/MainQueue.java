package org.tthread.internal.calls;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.kernel.CriticalSection;

/**
 * All that waits for the main thread, and the one place that decides what it runs next. The three
 * fields with capitals have Delphi's names.
 */
public final class MainQueue {
  /*
   * Calls and messages take their numbers from one counter, that of SyncList, and the lower number
   * goes first. There are three exceptions. A sent message may overtake. A drain takes no posted
   * messages, so calls pass those. And NestingLimit may choose another call, or none.
   */

  /** A call that waits for the main thread, for the inspector. */
  public record PendingCall(
      boolean synchronous, String action, @Nullable Object tag, long ageNanos) {}

  /** A tag that is no thread, and so is kept from the wake hook. */
  public static final class HiddenTag {}

  /** The number of a call that was merged into an earlier one. */
  static final long MERGED = -1;

  /** Guards this object and every message queue. Nobody waits for a call, or runs one, inside. */
  public final CriticalSection ThreadLock = new CriticalSection("ThreadLock");

  /** The pending calls, oldest first. */
  public final CallList SyncList = new CallList();

  /** Set while calls or sent messages are pending, and once there is no main thread. */
  public final EventObject SyncEvent = new EventObject(true, false);

  public final BacklogLimit backlog = new BacklogLimit(ThreadLock, SyncList);

  /** The messages of the event loop, whose thread may be replaced. */
  public final MessageQueue loopMessages = new MessageQueue(this, null);

  final DelayedCalls delayed = new DelayedCalls();
  final NestingLimit nesting = new NestingLimit(SyncList);

  // Written under ThreadLock.
  volatile @Nullable MessageQueue mainMessages = loopMessages;
  private volatile @Nullable Consumer<@Nullable Object> wakeHook;

  /** The loop runs only the calls that were made while there was a hook: those below this. */
  private long hookedEnd = Long.MAX_VALUE;

  MainQueue() {}

  // Adding and removing, under ThreadLock

  /** Adds a call to SyncList and sets SyncEvent. Returns the call's number, or {@link #MERGED}. */
  long add(Runnable call, @Nullable Object tag, long now) {
    if (call instanceof LatestCall latest && SyncList.replace(latest)) {
      return MERGED;
    }
    long number = SyncList.add(call, tag, now);
    if (SyncList.size() == 1) {
      updateEvents();
    }
    return number;
  }

  /** Takes back the call with this number, and returns whether it was still pending. */
  boolean withdraw(long number) {
    boolean pending = SyncList.withdraw(number);
    updateEvents();
    return pending;
  }

  /** Makes SyncEvent and the main thread's input event tell the truth. */
  void updateEvents() {
    MessageQueue messages = mainMessages;
    SyncEvent.setTo(
        SyncList.size() > 0
            || (messages != null && messages.hasSent())
            || MainThread.get().isNone());
    if (messages != null) {
      messages.updateInput();
    }
  }

  // The rest takes ThreadLock itself.

  /** Drops the queued and the delayed calls with this tag. */
  public void removeTagged(Object tag) {
    try (var held = ThreadLock.guard()) {
      SyncList.removeTagged(tag);
      updateEvents();
      delayed.removeTagged(tag);
    }
  }

  /** Drops the queued and the delayed calls of this very object. */
  public void removeCallsOf(Runnable action) {
    try (var held = ThreadLock.guard()) {
      try {
        SyncList.removeCallsOf(action);
      } finally {
        updateEvents();
      }
      delayed.removeCallsOf(action);
    }
  }

  // What runs next

  /**
   * Takes the next call with a number below {@code end}.
   *
   * @param main the main thread as the caller knows it; if that has changed, there is no call
   * @param wait the wait that the main thread is in, if any
   */
  @Nullable Runnable takeCall(@Nullable MainThread main, long end, @Nullable Wait wait) {
    ThreadLock.enter();
    try {
      return main == MainThread.get() ? nextCall(end, wait) : null;
    } finally {
      ThreadLock.leave();
    }
  }

  /**
   * Takes the next message that passes the filter, or else a call that has to run before it.
   *
   * @param main as for {@link #takeCall}; null if the caller runs no calls
   * @param end with no message in sight, the calls from this number on are left for later
   */
  @Nullable Runnable takeNext(
      @Nullable MainThread main, MessageQueue messages, MessageFilter filter, long end) {
    ThreadLock.enter();
    try {
      if (main == MainThread.get()) {
        Message posted = messages.findPosted(filter);
        long before = posted == null ? end : posted.number;
        if (filter.isForLoop()) {
          before = Math.min(Math.min(before, messages.firstSentNumber()), Math.min(end, hookedEnd));
        }
        boolean postponing = posted != null && nesting.isPostponing();
        Runnable call = nextCall(before, null);
        if (call != null) {
          return call;
        }
        if (postponing && SyncList.hasCallBelow(before)) {
          return Parker::nap; // The message has to wait for a call that may not run yet.
        }
      }
      return filter.isForLoop() ? messages.takeForLoop(end) : messages.take(filter);
    } finally {
      ThreadLock.leave();
    }
  }

  private @Nullable Runnable nextCall(long end, @Nullable Wait wait) {
    Runnable call =
        nesting.isDeep() && SyncList.size() > 0
            ? nesting.take(end, wait == null ? List.of() : wait.holders())
            : SyncList.take(end);
    if (call != null && SyncList.size() == 0) {
      updateEvents();
    }
    backlog.callTaken();
    return call;
  }

  /** Whether the event loop has anything to run. */
  boolean hasWorkForLoop() {
    return (SyncEvent.isSet() && MainThread.get().isLoop() && hasHookedCalls())
        || loopMessages.hasMessages();
  }

  private boolean hasHookedCalls() {
    if (wakeHook != null) {
      return true;
    }
    try (var held = ThreadLock.guard()) {
      return SyncList.hasCallBelow(hookedEnd);
    }
  }

  // Who the main thread is, and how it is woken

  /**
   * Makes the current thread the main thread. {@code ownMessages} finds its queue, if it has one.
   */
  public void setMainThread(Supplier<@Nullable MessageQueue> ownMessages) {
    MainThread next = MainThread.ofCurrentThread();
    try (var held = ThreadLock.guard()) {
      MainThread previous = MainThread.get();
      Thread named = previous.liveNamedThread();
      if (named == Thread.currentThread() || (previous.isLoop() && next.isLoop())) {
        return;
      }
      if (named != null) {
        throw new EThread(
            Names.refusal("call", "initThreadSynchronization", Names.of(named))
                + " is the main thread until doneThreadSynchronization");
      }
      if (previous.hasEnded()) {
        refuseAll(previous);
      }
      MainThread.set(next);
      setMainMessages(next.isLoop() ? loopMessages : ownMessages.get());
    }
  }

  /** Leaves the program without a main thread. */
  public void clearMainThread() {
    try (var held = ThreadLock.guard()) {
      MainThread.set(MainThread.NONE);
      refuseAll(MainThread.get());
      MessageQueue messages = mainMessages;
      if (messages != null) {
        messages.dropQuit();
      }
      setMainMessages(null);
    }
  }

  private void refuseAll(MainThread gone) {
    delayed.clear();
    while (SyncList.size() > 0) {
      if (SyncList.take(Long.MAX_VALUE) instanceof SyncCall call) {
        call.refuse(gone);
      }
    }
  }

  private void setMainMessages(@Nullable MessageQueue messages) {
    MessageQueue previous = mainMessages;
    mainMessages = messages;
    if (previous != null) {
      previous.updateInput();
    }
    updateEvents();
  }

  /** Returns Delphi's WakeMainThread, which a sender calls after it has left ThreadLock. */
  public @Nullable Consumer<@Nullable Object> wakeHook() {
    return wakeHook;
  }

  void setWakeHook(@Nullable Consumer<@Nullable Object> hook) {
    try (var held = ThreadLock.guard()) {
      wakeHook = hook;
      hookedEnd = hook != null ? Long.MAX_VALUE : Math.min(hookedEnd, SyncList.end());
    }
  }

  void callWakeHook(@Nullable Object tag) {
    Consumer<@Nullable Object> hook = wakeHook;
    if (hook != null) {
      hook.accept(tag instanceof HiddenTag ? null : tag);
    }
  }

  // For the inspector

  public int pendingCount() {
    try (var held = ThreadLock.guard()) {
      return SyncList.size();
    }
  }

  /** Returns the oldest pending calls, at most {@code limit}. */
  public List<PendingCall> pendingCalls(int limit) {
    List<PendingCall> calls = new ArrayList<>();
    try (var held = ThreadLock.guard()) {
      long now = Parker.nanoTime();
      SyncList.forEach(
          (chunk, slot, call) -> {
            Runnable action =
                call instanceof SyncCall sync
                    ? sync.action
                    : call instanceof LatestCall latest ? latest.action : call;
            calls.add(
                new PendingCall(
                    call instanceof SyncCall,
                    action.getClass().getName(),
                    chunk.tags[slot],
                    now - chunk.madeAt[slot]));
            return calls.size() < limit;
          });
    }
    return calls;
  }
}
