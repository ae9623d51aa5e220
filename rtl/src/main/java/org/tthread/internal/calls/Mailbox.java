package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.SyncList;
import static org.tthread.internal.calls.Calls.ThreadLock;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;

/**
 * One thread's posted and sent messages and its timers. Any thread adds; only the owner takes and
 * waits. Guarded by ThreadLock, and numbered by SyncList, so that letters and calls have one order.
 */
public final class Mailbox {
  // The kinds of input. The first three count only if they are new since the owner last looked.

  /** A posted letter. */
  public static final int POSTED = 1;

  /** The same, but only a look at all letters makes it old. */
  public static final int ANY_POSTED = 2;

  /** A timer's tick. */
  public static final int TICK = 4;

  /** A sent letter. */
  public static final int SENT = 8;

  /** A pending call, if the owner is the main thread. */
  public static final int CALL = 16;

  /** Something that the owner has found by itself, for the wait that it is in. */
  public static final int FOUND = 32;

  /** Belongs to the toolkit's loop rather than to its thread, which may be replaced. */
  static final Mailbox OF_LOOP = new Mailbox(null);

  /** As in Windows, like the next. */
  private static final int MAX_POSTED = 10_000;

  private static final long HUNG_NANOS = 5_000_000_000L;

  private final @Nullable WeakReference<Thread> thread;
  private final Deque<Letter> posted = new ArrayDeque<>();
  private final Deque<Letter> sent = new ArrayDeque<>();

  /** Set while there is input of a kind that the owner last asked for. */
  private final EventObject input = new EventObject(true, false);

  private @Nullable Tickers tickers;
  private @Nullable Letter quit;
  private int news;
  private int wakeMask;

  /** When the owner last took a letter or looked for one, or when there last was none. */
  private long attendedAt;

  // Volatile for those who peek without the lock.
  private volatile boolean hasLetters;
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
    if (thread == null) {
      return LoopThread.hasEnded();
    }
    Thread owner = thread.get();
    return owner == null || ManagedThread.hasEnded(owner);
  }

  /** Whether the owner has ignored its letters for five seconds. */
  public boolean isHung() {
    try (var held = ThreadLock.guard()) {
      return hasLetters && (hasSent || news != 0) && Parker.nanoTime() - attendedAt >= HUNG_NANOS;
    }
  }

  public boolean hasQuit() {
    try (var held = ThreadLock.guard()) {
      return quit != null;
    }
  }

  /** Adds a letter behind the others. Returns false if there is no room. */
  public boolean post(Letter letter) {
    try (var held = ThreadLock.guard()) {
      if (posted.size() == MAX_POSTED) {
        return false;
      }
      letter.number = SyncList.skip();
      posted.add(letter);
      noteNew(POSTED | ANY_POSTED);
    }
    announce(letter, false);
    return true;
  }

  /**
   * Adds a letter that goes ahead of the posted ones, and is handled in waits that serve calls too.
   */
  public void send(Letter letter) {
    try (var held = ThreadLock.guard()) {
      letter.number = SyncList.skip();
      sent.add(letter);
      noteNew(0);
    }
    announce(letter, Calls.mainMailbox == this);
  }

  /** Sets the letter that the owner gets once it has no other posted one. */
  public void postQuit(Letter letter) {
    try (var held = ThreadLock.guard()) {
      quit = letter;
      noteNew(POSTED | ANY_POSTED);
    }
  }

  /** Called under ThreadLock, as the owner ceases to be the main thread. */
  void dropQuit() {
    quit = null;
    changed();
  }

  /** Starts a timer, in place of one with an equal key. */
  public void setTimer(Object key, long periodNanos, Supplier<Letter> ticks) {
    try (var held = ThreadLock.guard()) {
      if (tickers == null) {
        tickers = new Tickers(this);
      }
      tickers.set(key, periodNanos, ticks);
      changed();
    }
  }

  /** Ends a timer, and returns whether there was one. */
  public boolean killTimer(Object key) {
    try (var held = ThreadLock.guard()) {
      boolean killed = tickers != null && tickers.kill(key);
      changed();
      return killed;
    }
  }

  /** As for a call: if waking fails the letter is taken back, so an exception means not handled. */
  private void announce(Letter letter, boolean likeACall) {
    try {
      wakeOwner();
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

  /** Any other owner waits for the input event. */
  void wakeOwner() {
    if (this == OF_LOOP) {
      LoopWaker.wake();
      LoopWaker.wakeIfLost(Parker.nanoTime());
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

  /** Drops the letters and the timers of a receiver that is gone. */
  public void forget(Object receiver) {
    Predicate<Letter> its = letter -> letter.receiver() == receiver;
    try (var held = ThreadLock.guard()) {
      sent.stream().filter(its).forEach(Letter::undeliverable);
      sent.removeIf(its);
      posted.removeIf(its);
      if (tickers != null) {
        tickers.killIf(its);
      }
      changed();
    }
  }

  /**
   * Returns an object for the owner's next wait, signalled by the kinds of input in {@code mask}.
   */
  public WaitObject input(int mask) {
    try (var held = ThreadLock.guard()) {
      wakeMask = mask;
      news &= ~FOUND;
      updateInput();
      return input;
    }
  }

  /** Signals the owner's wait for {@link #FOUND}. */
  public void found() {
    try (var held = ThreadLock.guard()) {
      news |= FOUND;
      updateInput();
    }
  }

  /** Makes the posted letters and the due ticks count as new again. */
  void renew() {
    try (var held = ThreadLock.guard()) {
      noteNew(TICK | (posted.isEmpty() ? 0 : POSTED | ANY_POSTED));
    }
  }

  boolean hasSent() {
    return hasSent;
  }

  boolean hasLetters() {
    return hasLetters;
  }

  // The rest is called under ThreadLock.

  /** Returns the number of the oldest posted or sent letter. */
  long oldest() {
    return Math.min(oldest(posted), oldest(sent));
  }

  /** Returns the oldest posted letter that matches. */
  @Nullable Letter findPosted(Predicate<Letter> filter) {
    for (Letter letter : posted) {
      if (filter.test(letter)) {
        return letter;
      }
    }
    return null;
  }

  /** Returns the first of these kinds that matches: a posted letter, the quit letter, a tick. */
  @Nullable Letter look(int kinds, Predicate<Letter> filter, boolean remove, boolean orQuit) {
    Letter letter = (kinds & POSTED) == 0 ? null : findPosted(filter);
    if (letter != null) {
      if (remove) {
        posted.remove(letter);
      }
    } else if ((kinds & POSTED) != 0 && orQuit && quit != null) {
      letter = quit;
      quit = remove ? null : letter;
    } else if ((kinds & TICK) != 0 && tickers != null) {
      letter = tickers.find(filter, remove);
    }
    news &= ~kinds;
    attendedAt = Parker.nanoTime();
    changed();
    return letter;
  }

  /** Removes the oldest sent letter, if it is below the limit. */
  @Nullable Letter takeSent(long limit) {
    Letter letter = oldest(sent) < limit ? sent.remove() : null;
    attendedAt = Parker.nanoTime();
    changed();
    return letter;
  }

  /**
   * Removes what the loop handles next: a sent letter, else a posted one below the limit, else a
   * tick.
   */
  @Nullable Letter take(long limit) {
    if (hasSent) {
      return takeSent(Long.MAX_VALUE);
    }
    return posted.isEmpty() || oldest(posted) < limit
        ? look(POSTED | ANY_POSTED | TICK, letter -> letter.number < limit, true, false)
        : null;
  }

  private static long oldest(Deque<Letter> lane) {
    return lane.isEmpty() ? Long.MAX_VALUE : lane.element().number;
  }

  void noteNew(int kinds) {
    if (!hasSent && (news == 0 || !hasLetters)) {
      attendedAt = Parker.nanoTime();
    }
    news |= kinds;
    changed();
  }

  private void changed() {
    boolean ticks = tickers != null && tickers.isAnyDue();
    // What has gone is no news.
    news &=
        FOUND | (ticks ? TICK : 0) | (posted.isEmpty() && quit == null ? 0 : POSTED | ANY_POSTED);
    hasSent = !sent.isEmpty();
    hasLetters = hasSent || ticks || !posted.isEmpty();
    if (Calls.mainMailbox == this) {
      Calls.updateSignals();
    } else {
      updateInput();
    }
  }

  void updateInput() {
    boolean hasCall = Calls.mainMailbox == this && SyncList.size() > 0;
    input.setTo((wakeMask & (news | (hasSent ? SENT : 0) | (hasCall ? CALL : 0))) != 0);
  }
}
