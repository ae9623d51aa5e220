package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;

/**
 * One thread's posted and sent messages. Any thread adds; only the owner takes and waits. Guarded
 * by ThreadLock, and numbered by SyncList, so that letters and calls have one order.
 */
public final class Mailbox {
  /** Input: a letter has been posted since the owner last looked. */
  public static final int POSTED = 1;

  /** Input: a sent letter waits. */
  public static final int SENT = 2;

  /** Input: a call is pending, and the owner is the main thread. */
  public static final int CALL = 4;

  /** Belongs to the toolkit's loop rather than to its thread, which may be replaced. */
  static final Mailbox OF_LOOP = new Mailbox(null);

  /** As in Windows. */
  private static final int MAX_POSTED = 10_000;

  private final @Nullable WeakReference<Thread> thread;
  private final Deque<Letter> posted = new ArrayDeque<>();
  private final Deque<Letter> sent = new ArrayDeque<>();

  /** Set while there is input of a kind that the owner last asked for. */
  private final EventObject input = new EventObject(true, false);

  private @Nullable Letter quit;
  private boolean hasNewPosts;
  private int wakeMask;

  // Volatile for those who peek without the lock.
  private volatile boolean hasPosted;
  private volatile boolean hasSent;

  Mailbox(@Nullable Thread thread) {
    this.thread = thread == null ? null : new WeakReference<>(thread);
  }

  public @Nullable Thread thread() {
    return thread == null ? LoopThread.find() : thread.get();
  }

  public boolean isOwner() {
    return thread == null ? LoopThread.isCurrent() : thread.refersTo(Thread.currentThread());
  }

  public boolean hasEnded() {
    Thread owner = thread == null ? null : thread.get();
    return thread != null && (owner == null || ManagedThread.hasEnded(owner));
  }

  /** Adds a letter behind the others. Returns false if there is no room. */
  public boolean post(Letter letter) {
    try (var held = ThreadLock.guard()) {
      if (posted.size() == MAX_POSTED) {
        return false;
      }
      hasNewPosts = true;
      add(posted, letter);
    }
    announce(letter, false);
    return true;
  }

  /**
   * Adds a letter that goes ahead of the posted ones, and is handled in waits that serve calls too.
   */
  public void send(Letter letter) {
    boolean toMain;
    try (var held = ThreadLock.guard()) {
      add(sent, letter);
      toMain = Calls.mainMailbox == this;
    }
    announce(letter, toMain);
  }

  /** Sets the letter that the owner gets once it has no other. */
  public void postQuit(Letter letter) {
    try (var held = ThreadLock.guard()) {
      letter.number = Long.MAX_VALUE;
      quit = letter;
      hasNewPosts = true;
      changed();
    }
  }

  private void add(Deque<Letter> lane, Letter letter) {
    letter.number = SyncList.skip();
    lane.add(letter);
    changed();
  }

  /** As for a call: if waking fails the letter is taken back, so an exception means not handled. */
  private void announce(Letter letter, boolean likeACall) {
    try {
      if (this == OF_LOOP) {
        LoopWaker.wake();
        LoopWaker.wakeIfLost(Parker.nanoTime());
      }
      if (likeACall) {
        Calls.wakeMainThread(null);
      }
    } catch (RuntimeException | Error e) {
      if (withdraw(letter)) {
        throw e;
      }
      Log.error(CallSender.WAKE_FAILED, e);
    }
  }

  /** Takes back a letter that has not been started, and returns whether it could. */
  public boolean withdraw(Letter letter) {
    try (var held = ThreadLock.guard()) {
      boolean removed = sent.remove(letter) || posted.remove(letter);
      changed();
      return removed;
    }
  }

  /** Drops the posted letters that match. */
  public void dropPosted(Predicate<Letter> filter) {
    try (var held = ThreadLock.guard()) {
      posted.removeIf(filter);
      hasNewPosts &= !posted.isEmpty() || quit != null;
      changed();
    }
  }

  /**
   * Handles sent letters, and returns the oldest posted one that matches, else the quit letter. A
   * main thread that removes it first runs the calls that were made before it.
   */
  public @Nullable Letter next(Predicate<Letter> filter, boolean remove) {
    return next(filter, remove, true);
  }

  /**
   * Handles the letters that have come by now, but for the quit letter, in order with the calls.
   */
  public void handlePending() {
    long end = SyncList.end();
    Predicate<Letter> due = letter -> letter.number < end;
    for (Letter letter = next(due, true, false); letter != null; letter = next(due, true, false)) {
      CallServer.run(letter, Calls.mainMailbox == this);
    }
  }

  private @Nullable Letter next(Predicate<Letter> filter, boolean remove, boolean orQuit) {
    serveSent();
    MainThread main = MainThread.get();
    boolean serves = remove && main.isCurrent();
    long horizon = serves ? SyncList.end() : 0;
    while (true) {
      Runnable call;
      try (var held = ThreadLock.guard()) {
        Letter letter = find(filter, orQuit);
        long limit = letter == null ? horizon : Math.min(horizon, letter.number);
        boolean behindCalls =
            serves && letter != null && Nesting.isPatient() && SyncList.hasCallBelow(letter.number);
        call = serves ? CallServer.take(main, limit, null) : null;
        if (call == null && !behindCalls) {
          // Calls may have come after the horizon, yet before this letter. Its turn is after
          // theirs.
          if (letter != null && serves && letter != quit && letter.number > horizon) {
            horizon = letter.number;
            continue;
          }
          hasNewPosts = false;
          if (remove && letter != null && !posted.remove(letter)) {
            quit = null;
          }
          changed();
          return letter;
        }
      }
      if (call == null) {
        Parker.nap();
      } else {
        CallServer.run(call, true);
      }
    }
  }

  private @Nullable Letter find(Predicate<Letter> filter, boolean orQuit) {
    for (Letter letter : posted) {
      if (filter.test(letter)) {
        return letter;
      }
    }
    return orQuit ? quit : null;
  }

  /** Handles the letters that have been sent by now, and returns whether there were any. */
  public boolean serveSent() {
    boolean any = false;
    long limit = hasSent ? SyncList.end() : 0;
    while (hasSent && isOwner()) {
      Letter letter;
      try (var held = ThreadLock.guard()) {
        letter = take(sent, limit);
      }
      if (letter == null) {
        break;
      }
      CallServer.run(letter, Calls.mainMailbox == this);
      any = true;
    }
    return any;
  }

  /**
   * Returns an object for the owner's next wait, signalled by the kinds of input in {@code mask}.
   */
  public WaitObject input(int mask) {
    try (var held = ThreadLock.guard()) {
      wakeMask = mask;
      updateInput();
      return input;
    }
  }

  boolean hasSent() {
    return hasSent;
  }

  boolean hasLetters() {
    return hasSent || hasPosted;
  }

  /** Returns the number of the oldest letter. Called under ThreadLock, like the methods below. */
  long oldest() {
    return Math.min(oldest(posted), oldest(sent));
  }

  /** Removes the oldest sent letter, else the oldest posted one if it is below the limit. */
  @Nullable Letter take(long limit) {
    if (hasSent) {
      return take(sent, Long.MAX_VALUE);
    }
    hasNewPosts = false;
    return take(posted, limit);
  }

  private @Nullable Letter take(Deque<Letter> lane, long limit) {
    Letter letter = oldest(lane) < limit ? lane.remove() : null;
    changed();
    return letter;
  }

  private static long oldest(Deque<Letter> lane) {
    return lane.isEmpty() ? Long.MAX_VALUE : lane.element().number;
  }

  private void changed() {
    hasPosted = !posted.isEmpty();
    hasSent = !sent.isEmpty();
    if (Calls.mainMailbox == this) {
      Calls.updateSignals();
    } else {
      updateInput();
    }
  }

  void updateInput() {
    boolean hasCall = Calls.mainMailbox == this && SyncList.size() > 0;
    input.setTo(
        (wakeMask & ((hasNewPosts ? POSTED : 0) | (hasSent ? SENT : 0) | (hasCall ? CALL : 0)))
            != 0);
  }
}
