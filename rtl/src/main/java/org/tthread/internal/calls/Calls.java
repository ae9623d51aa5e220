package org.tthread.internal.calls;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.EThread;
import org.tthread.internal.support.Incidents;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Rehearsal;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.CriticalSection;

/**
 * The state that senders and the main thread share, under Delphi's names, and who holds the office.
 */
public final class Calls {
  /** A call that waits for the main thread. */
  public record Pending(boolean synchronous, String action, @Nullable Object tag, long ageNanos) {}

  /** Guards SyncList. Nobody waits for a call, or runs one, while holding it. */
  public static final CriticalSection ThreadLock = new CriticalSection("ThreadLock");

  /**
   * Set while calls, or letters sent to the main thread, are pending, and once there is no main
   * thread.
   */
  public static final EventObject SyncEvent = new EventObject(true, false);

  public static final CallList SyncList = new CallList();

  /** The default WakeMainThread. */
  public static final Consumer<@Nullable Object> WAKE_LOOP = new LoopWaker();

  private static volatile @Nullable Consumer<@Nullable Object> WakeMainThread = WAKE_LOOP;

  // Guarded by ThreadLock. Volatile for those who peek.
  static volatile @Nullable Mailbox mainMailbox = Mailbox.OF_LOOP;
  static volatile boolean hasMailboxes;

  /**
   * The loop serves only the calls that were made while there was a hook: those below this number.
   */
  static long hookedBelow = Long.MAX_VALUE;

  static {
    Rehearsal.initialize(
        MethodHandles.lookup(),
        CallSender.class,
        CallServer.class,
        Backlog.class,
        Nesting.class,
        Log.class,
        Incidents.class);
  }

  private Calls() {}

  /** Makes the current thread the main thread. */
  public static void takeOffice() {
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
        CallServer.refuseAll(previous);
      }
      MainThread.set(next);
      setMainMailbox(next.isLoop() ? Mailbox.OF_LOOP : hasMailboxes ? Mailboxes.existing() : null);
    }
  }

  /** Leaves the program without a main thread. */
  public static void closeOffice() {
    try (var held = ThreadLock.guard()) {
      MainThread.setNone();
      CallServer.refuseAll(MainThread.get());
      Mailbox mailbox = mainMailbox;
      if (mailbox != null) {
        mailbox.dropQuit();
      }
      setMainMailbox(null);
    }
  }

  private static void setMainMailbox(@Nullable Mailbox mailbox) {
    Mailbox previous = mainMailbox;
    mainMailbox = mailbox;
    if (previous != null) {
      previous.updateInput();
    }
    updateSignals();
  }

  /** Makes the events tell the truth. Called under ThreadLock, after any change that they show. */
  static void updateSignals() {
    Mailbox mailbox = mainMailbox;
    SyncEvent.setTo(
        SyncList.size() > 0 || (mailbox != null && mailbox.hasSent()) || MainThread.get().isNone());
    if (mailbox != null) {
      mailbox.updateInput();
    }
  }

  public static @Nullable Consumer<@Nullable Object> hook() {
    return WakeMainThread;
  }

  public static void setHook(@Nullable Consumer<@Nullable Object> hook) {
    try (var held = ThreadLock.guard()) {
      WakeMainThread = hook;
      hookedBelow = hook != null ? Long.MAX_VALUE : Math.min(hookedBelow, SyncList.end());
    }
    if (hook == WAKE_LOOP && SyncEvent.isSet()) {
      hook.accept(null);
    }
  }

  /** Whether, of the calls that are pending, any was made while there was a hook. */
  static boolean hasHookedCalls() {
    if (WakeMainThread != null) {
      return true;
    }
    try (var held = ThreadLock.guard()) {
      return SyncList.hasCallBelow(hookedBelow);
    }
  }

  static void wakeMainThread(@Nullable Object tag) {
    Consumer<@Nullable Object> hook = WakeMainThread;
    if (hook != null) {
      hook.accept(tag);
    }
  }

  /** Returns how many calls are pending. */
  public static int backlog() {
    try (var held = ThreadLock.guard()) {
      return SyncList.size();
    }
  }

  /** Returns the oldest pending calls, at most {@code limit}. */
  public static List<Pending> pending(int limit) {
    List<Pending> calls = new ArrayList<>();
    try (var held = ThreadLock.guard()) {
      long now = Parker.nanoTime();
      SyncList.forEach(
          (chunk, slot, call) -> {
            Runnable action = call instanceof ListedCall listed ? listed.action : call;
            calls.add(
                new Pending(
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
