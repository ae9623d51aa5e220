package org.tthread.internal.calls;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;

/**
 * One thread's posted and sent messages and its timers. Any thread adds; only the owner takes and
 * waits. Guarded by ThreadLock, and numbered by SyncList, so that messages and calls have one
 * order.
 */
public final class MessageQueue {
  // The kinds of input. The first three count only if they are new since the owner last looked.

  /** A posted message. */
  public static final int POSTED = 1;

  /** The same, but only a look at all messages makes it old. */
  public static final int ANY_POSTED = 2;

  /** A timer's tick. */
  public static final int TICK = 4;

  /** A sent message. */
  public static final int SENT = 8;

  /** A pending call, if the owner is the main thread. */
  public static final int CALL = 16;

  /** An event of the toolkit's, which the owner has found by polling during its present wait. */
  public static final int TOOLKIT_EVENT = 32;

  /** The quit message, which comes once there is no other posted one. It is never new by itself. */
  public static final int QUIT = 64;

  /** As in Windows, like the next. */
  private static final int MAX_POSTED = 10_000;

  private static final long HUNG_NANOS = 5_000_000_000L;

  private final MainQueue main;

  /** Null for the event loop. */
  private final @Nullable WeakReference<Thread> thread;

  private final Deque<Message> posted = new ArrayDeque<>();
  private final Deque<Message> sent = new ArrayDeque<>();

  /** Set while there is input of a kind that the owner last asked for. */
  private final EventObject input = new EventObject(true, false);

  private @Nullable MessageTimers timers;
  private @Nullable Message quit;
  private int newKinds;
  private int wakeMask;

  /** When the owner last took a message or looked for one, or when there last was none. */
  private long lastReadAt;

  // Volatile for those who peek without the lock.
  private volatile boolean hasMessages;
  private volatile boolean hasSent;

  MessageQueue(MainQueue main, @Nullable Thread thread) {
    this.main = main;
    this.thread = thread == null ? null : new WeakReference<>(thread);
  }

  public @Nullable Thread thread() {
    return thread == null ? EventLoopThread.find() : thread.get();
  }

  public boolean isOwner() {
    return thread == null ? EventLoopThread.isCurrent() : thread.refersTo(Thread.currentThread());
  }

  public boolean hasEnded() {
    if (thread == null) {
      return EventLoopThread.hasEnded();
    }
    Thread owner = thread.get();
    return owner == null || LibraryThread.hasEnded(owner);
  }

  /** Whether the owner has ignored its messages for five seconds. */
  public boolean isHung() {
    try (var held = main.ThreadLock.guard()) {
      return hasMessages
          && (hasSent || newKinds != 0)
          && Parker.nanoTime() - lastReadAt >= HUNG_NANOS;
    }
  }

  public boolean hasQuit() {
    try (var held = main.ThreadLock.guard()) {
      return quit != null;
    }
  }

  /** Returns false if there is no room. */
  boolean addPosted(Message message) {
    try (var held = main.ThreadLock.guard()) {
      if (posted.size() == MAX_POSTED) {
        return false;
      }
      message.number = main.SyncList.skip();
      posted.add(message);
      markNew(POSTED | ANY_POSTED);
    }

    return true;
  }

  void addSent(Message message) {
    try (var held = main.ThreadLock.guard()) {
      message.number = main.SyncList.skip();
      sent.add(message);
      markNew(0);
    }
  }

  /** Sets the message that the owner gets once it has no other posted one. */
  public void postQuit(Message message) {
    try (var held = main.ThreadLock.guard()) {
      quit = message;
      markNew(POSTED | ANY_POSTED);
    }
  }

  /** Called under ThreadLock, as the owner ceases to be the main thread. */
  void dropQuit() {
    quit = null;
    changed();
  }

  void setTimer(Object key, long periodNanos, Supplier<Message> ticks, Runnable wakeOwner) {
    try (var held = main.ThreadLock.guard()) {
      if (timers == null) {
        timers = new MessageTimers(main, this);
      }
      timers.set(key, periodNanos, ticks, wakeOwner);
      changed();
    }
  }

  /** Ends a timer, and returns whether there was one. */
  public boolean killTimer(Object key) {
    try (var held = main.ThreadLock.guard()) {
      boolean killed = timers != null && timers.kill(key);
      changed();
      return killed;
    }
  }

  /** Takes back a message that has not been started, and returns whether it could. */
  public boolean withdraw(Message message) {
    try (var held = main.ThreadLock.guard()) {
      boolean removed = sent.remove(message) || posted.remove(message);
      changed();
      return removed;
    }
  }

  /** Drops the messages and the timers of a receiver that is gone. */
  public void forget(Object receiver) {
    Predicate<Message> its = message -> message.receiver() == receiver;
    try (var held = main.ThreadLock.guard()) {
      sent.stream().filter(its).forEach(Message::undeliverable);
      sent.removeIf(its);
      posted.removeIf(its);
      if (timers != null) {
        timers.killIf(its);
      }
      changed();
    }
  }

  /**
   * Returns an object for the owner's next wait, signalled by the kinds of input in {@code mask}.
   */
  public WaitObject input(int mask) {
    try (var held = main.ThreadLock.guard()) {
      wakeMask = mask;
      newKinds &= ~TOOLKIT_EVENT;
      updateInput();
      return input;
    }
  }

  /** Signals the owner's wait for {@link #TOOLKIT_EVENT}. */
  public void markToolkitEvent() {
    try (var held = main.ThreadLock.guard()) {
      newKinds |= TOOLKIT_EVENT;
      updateInput();
    }
  }

  /** Makes the posted messages and the due ticks count as new again. */
  void markAllNew() {
    try (var held = main.ThreadLock.guard()) {
      markNew(TICK | (posted.isEmpty() ? 0 : POSTED | ANY_POSTED));
    }
  }

  boolean hasSent() {
    return hasSent;
  }

  boolean hasMessages() {
    return hasMessages;
  }

  // The rest is called under ThreadLock.

  long firstSentNumber() {
    return oldest(sent);
  }

  /** Returns the oldest posted message that matches. */
  @Nullable Message findPosted(MessageFilter filter) {
    if (filter.includes(POSTED) && !posted.isEmpty()) {
      for (Message message : posted) {
        if (filter.matches(message)) {
          return message;
        }
      }
    }
    return null;
  }

  /** Returns the first that the filter passes: a posted message, the quit message, a tick. */
  @Nullable Message take(MessageFilter filter) {
    Message message = findPosted(filter);
    if (message != null) {
      if (filter.remove()) {
        posted.remove(message);
      }
    } else if (filter.includes(QUIT) && quit != null) {
      message = quit;
      quit = filter.remove() ? null : message;
    } else if (filter.includes(TICK) && timers != null) {
      message = timers.take(filter);
    }
    newKinds &= ~filter.kinds();
    lastReadAt = Parker.nanoTime();
    changed();
    return message;
  }

  /** Removes the oldest sent message, if its number is below {@code end}. */
  @Nullable Message takeSent(long end) {
    Message message = oldest(sent) < end ? sent.remove() : null;
    lastReadAt = Parker.nanoTime();
    changed();
    return message;
  }

  /** Removes a sent message, else a posted one below {@code end}, else a tick below it. */
  @Nullable Message takeForLoop(long end) {
    if (hasSent) {
      return takeSent(Long.MAX_VALUE);
    }
    return hasMessages && (posted.isEmpty() || oldest(posted) < end)
        ? take(new MessageFilter(POSTED | ANY_POSTED | TICK, message -> message.number < end, true))
        : null;
  }

  private static long oldest(Deque<Message> messages) {
    return messages.isEmpty() ? Long.MAX_VALUE : messages.element().number;
  }

  void markNew(int kinds) {
    if (!hasSent && (newKinds == 0 || !hasMessages)) {
      lastReadAt = Parker.nanoTime();
    }
    newKinds |= kinds;
    changed();
  }

  private void changed() {
    boolean ticks = timers != null && timers.isAnyDue();
    // What has gone is not new.
    newKinds &=
        TOOLKIT_EVENT
            | (ticks ? TICK : 0)
            | (posted.isEmpty() && quit == null ? 0 : POSTED | ANY_POSTED);
    hasSent = !sent.isEmpty();
    hasMessages = hasSent || ticks || !posted.isEmpty();
    if (main.mainMessages == this) {
      main.updateEvents();
    } else {
      updateInput();
    }
  }

  void updateInput() {
    boolean hasCall = main.mainMessages == this && main.SyncList.size() > 0;
    input.setTo((wakeMask & (newKinds | (hasSent ? SENT : 0) | (hasCall ? CALL : 0))) != 0);
  }
}
