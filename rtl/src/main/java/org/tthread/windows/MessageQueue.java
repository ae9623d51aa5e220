package org.tthread.windows;

import com.google.common.collect.MapMaker;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.CriticalSection;

/** One thread's posted and sent messages. Any thread adds; only the owner takes and waits. */
final class MessageQueue {
  /** As in Windows. */
  private static final int MAX_POSTED = 10_000;

  /**
   * A queue lives as long as its thread or one of its receivers, and so may not hold the thread.
   */
  private static final Map<Thread, MessageQueue> BY_THREAD = new MapMaker().weakKeys().makeMap();

  private static final Map<Long, MessageQueue> BY_ID = new MapMaker().weakValues().makeMap();

  /** Belongs to the toolkit's loop rather than to its thread, which may be replaced. */
  private static final MessageQueue OF_LOOP = new MessageQueue(null);

  /** The number of queues at which to {@link #sweep} next. Racy on purpose: it is only a hint. */
  private static volatile int sweepAt;

  private final @Nullable WeakReference<Thread> thread;
  private final CriticalSection section = new CriticalSection();

  /** Set while there is input of a kind that the owner last asked for. */
  private final EventObject input = new EventObject(true, false);

  // Guarded by the section.
  private final Deque<TMessage> posted = new ArrayDeque<>();
  private final Deque<SentMessage> sent = new ArrayDeque<>();
  private @Nullable TMessage quit;
  private boolean hasNewPosts;
  private int wakeMask;

  private MessageQueue(@Nullable Thread thread) {
    this.thread = thread == null ? null : new WeakReference<>(thread);
  }

  /** Returns the current thread's queue, which this creates. */
  static MessageQueue current() {
    if (MainThread.loop().isLoopThread()) {
      return OF_LOOP;
    }
    return BY_THREAD.computeIfAbsent(
        Thread.currentThread(),
        thread -> {
          sweep();
          MessageQueue queue = new MessageQueue(thread);
          BY_ID.put(thread.getId(), queue);
          return queue;
        });
  }

  /** Weak keys are not enough: an unread message may lead back to its thread, through a handler. */
  private static void sweep() {
    if (BY_THREAD.size() >= sweepAt) {
      BY_THREAD.values().removeIf(MessageQueue::hasEnded);
      sweepAt = 2 * BY_THREAD.size();
    }
  }

  static @Nullable MessageQueue find(long threadId) {
    MessageQueue queue = BY_ID.get(threadId);
    if (queue != null) {
      return queue.hasEnded() ? null : queue;
    }
    Thread loop = OF_LOOP.thread();
    return loop != null && loop.getId() == threadId ? OF_LOOP : null;
  }

  boolean isOfLoop() {
    return thread == null;
  }

  @Nullable Thread thread() {
    return thread == null ? MainThread.loop().findLoopThread() : thread.get();
  }

  boolean isOwner() {
    return thread == null
        ? MainThread.loop().isLoopThread()
        : thread.refersTo(Thread.currentThread());
  }

  boolean hasEnded() {
    if (thread == null) {
      return false;
    }
    Thread owner = thread.get();
    return owner == null || ManagedThread.hasEnded(owner);
  }

  /** Returns false if the queue is full. */
  boolean post(TMessage message) {
    try (var held = section.guard()) {
      if (posted.size() == MAX_POSTED) {
        return false;
      }
      posted.add(message);
      setHasNewPosts(true);
    }
    if (isOfLoop()) {
      MessageLoop.schedule(this);
    }
    return true;
  }

  void postQuit(TMessage message) {
    try (var held = section.guard()) {
      quit = message;
      setHasNewPosts(true);
    }
  }

  /** Returns how many posted and sent messages wait. */
  int size() {
    try (var held = section.guard()) {
      return posted.size() + sent.size();
    }
  }

  /** Returns the oldest posted message that matches, else the quit message if {@code orQuit}. */
  @Nullable TMessage next(Predicate<TMessage> filter, boolean remove, boolean orQuit) {
    try (var held = section.guard()) {
      setHasNewPosts(false);
      for (Iterator<TMessage> messages = posted.iterator(); messages.hasNext(); ) {
        TMessage message = messages.next();
        if (message.hwnd != null && !message.hwnd.isValid()) {
          messages.remove();
        } else if (filter.test(message)) {
          if (remove) {
            messages.remove();
          }
          return message;
        }
      }
      TMessage message = orQuit ? quit : null;
      if (orQuit && remove) {
        quit = null;
      }
      return message;
    }
  }

  void dropPostsTo(HWND hwnd) {
    try (var held = section.guard()) {
      posted.removeIf(message -> message.hwnd == hwnd);
    }
  }

  void send(SentMessage message) {
    try (var held = section.guard()) {
      sent.add(message);
      updateInput();
    }
  }

  /** Takes back a message that has not been started, and returns whether it could. */
  boolean withdraw(SentMessage message) {
    try (var held = section.guard()) {
      boolean removed = sent.remove(message);
      updateInput();
      return removed;
    }
  }

  /** Handles the messages that have been sent by now. Does nothing off the owner's thread. */
  void serveSent() {
    int count;
    try (var held = section.guard()) {
      count = sent.size();
    }
    for (int i = 0; i < count && isOwner(); i++) {
      SentMessage message;
      try (var held = section.guard()) {
        message = sent.poll();
        updateInput();
      }
      if (message == null) {
        return;
      }
      message.run();
    }
  }

  /**
   * Returns an object for the owner's next wait, signalled by the kinds of input in {@code mask}.
   */
  WaitObject input(int mask) {
    try (var held = section.guard()) {
      wakeMask = mask;
      updateInput();
      return input;
    }
  }

  private void setHasNewPosts(boolean value) {
    hasNewPosts = value;
    updateInput();
  }

  private void updateInput() {
    int present =
        (hasNewPosts ? Messages.QS_POSTMESSAGE : 0)
            | (sent.isEmpty() ? 0 : Messages.QS_SENDMESSAGE);
    boolean wanted = (present & wakeMask) != 0;
    if (wanted != input.isSet()) {
      if (wanted) {
        input.set();
      } else {
        input.reset();
      }
    }
  }
}
