package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;

/** Finds a thread's {@link MessageQueue}. */
public final class MessageQueues {
  private final MainQueue main;

  // Weak, since a queue lives as long as its thread or one of its receivers. Made for the first
  // queue, so that a program without messages does not load Guava's maps.
  private volatile Map<Thread, MessageQueue> byThread = Map.of();
  private volatile Map<Long, MessageQueue> byId = Map.of();

  /** The number of queues at which to drop those of ended threads. Guarded by ThreadLock. */
  private int sweepAt;

  MessageQueues(MainQueue main) {
    this.main = main;
  }

  /** Returns the current thread's queue, which this creates. */
  public MessageQueue current() {
    if (EventLoopThread.isCurrent()) {
      return main.loopMessages;
    }
    MessageQueue queue = existing();
    return queue != null ? queue : create(Thread.currentThread());
  }

  /** Returns the main thread's queue, which this creates. */
  public MessageQueue ofMain() {
    try (var held = main.ThreadLock.guard()) {
      MainThread.get().checkAlive();
      MessageQueue queue = main.mainMessages;
      return queue != null ? queue : create(requireNonNull(MainThread.get().thread()));
    }
  }

  public @Nullable MessageQueue existing() {
    return byThread.get(Thread.currentThread());
  }

  private MessageQueue create(Thread thread) {
    try (var held = main.ThreadLock.guard()) {
      if (sweepAt == 0) {
        byId = new MapMaker().weakValues().makeMap();
        byThread = new MapMaker().weakKeys().makeMap();
      }
      // Weak keys are not enough: an unread message may lead back to its thread, through a handler.
      if (byThread.size() >= sweepAt) {
        byThread.values().removeIf(MessageQueue::hasEnded);
        sweepAt = Math.max(1, 2 * byThread.size());
      }
      MessageQueue queue = byThread.computeIfAbsent(thread, owner -> new MessageQueue(main, owner));
      byId.put(ThreadIds.of(thread), queue);
      if (MainThread.get().liveNamedThread() == thread) {
        main.mainMessages = queue;
      }
      return queue;
    }
  }

  /** Returns the queue of the running thread with this id, if it has one. */
  public @Nullable MessageQueue find(long threadId) {
    MessageQueue queue = byId.get(threadId);
    if (queue != null) {
      return queue.hasEnded() ? null : queue;
    }
    return EventLoopThread.hasHadId(threadId) ? main.loopMessages : null;
  }
}
