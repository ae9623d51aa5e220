package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;
import static org.tthread.internal.calls.Calls.ThreadLock;

import com.google.common.collect.MapMaker;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;

/** Finds a thread's {@link Mailbox}. */
public final class Mailboxes {
  /**
   * A mailbox lives as long as its thread or one of its receivers, and so may not hold the thread.
   */
  private static final Map<Thread, Mailbox> BY_THREAD = new MapMaker().weakKeys().makeMap();

  private static final Map<Long, Mailbox> BY_ID = new MapMaker().weakValues().makeMap();

  /**
   * The number of mailboxes at which to {@link #sweep} next. Racy on purpose: it is only a hint.
   */
  private static volatile int sweepAt;

  private Mailboxes() {}

  /** Returns the current thread's mailbox, which this creates. */
  public static Mailbox current() {
    if (LoopThread.isCurrent()) {
      return Mailbox.OF_LOOP;
    }
    Mailbox mailbox = existing();
    return mailbox != null ? mailbox : create(Thread.currentThread());
  }

  /** Returns the main thread's mailbox, which this creates. */
  public static Mailbox ofMain() {
    try (var held = ThreadLock.guard()) {
      CallSender.checkMainThread();
      Mailbox mailbox = Calls.mainMailbox;
      return mailbox != null ? mailbox : create(requireNonNull(MainThread.get().thread()));
    }
  }

  public static Mailbox ofLoop() {
    return Mailbox.OF_LOOP;
  }

  static @Nullable Mailbox existing() {
    return BY_THREAD.get(Thread.currentThread());
  }

  private static Mailbox create(Thread thread) {
    sweep();
    try (var held = ThreadLock.guard()) {
      Mailbox mailbox = BY_THREAD.computeIfAbsent(thread, Mailbox::new);
      BY_ID.put(ThreadIds.of(thread), mailbox);
      Calls.hasMailboxes = true;
      if (MainThread.get().liveNamedThread() == thread) {
        Calls.mainMailbox = mailbox;
      }
      return mailbox;
    }
  }

  /** Weak keys are not enough: an unread message may lead back to its thread, through a handler. */
  private static void sweep() {
    if (BY_THREAD.size() >= sweepAt) {
      BY_THREAD.values().removeIf(Mailbox::hasEnded);
      sweepAt = 2 * BY_THREAD.size();
    }
  }

  /** Returns the mailbox of the running thread with this id, if it has one. */
  public static @Nullable Mailbox find(long threadId) {
    Mailbox mailbox = BY_ID.get(threadId);
    if (mailbox != null) {
      return mailbox.hasEnded() ? null : mailbox;
    }
    return LoopThread.hasHadId(threadId) ? Mailbox.OF_LOOP : null;
  }
}
