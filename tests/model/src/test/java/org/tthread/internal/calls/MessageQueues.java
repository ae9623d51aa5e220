package org.tthread.internal.calls;

import java.util.concurrent.atomic.AtomicReference;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;

/** Shadows the library's class of this name, whose weak hash tables make no two runs alike. */
public final class MessageQueues {
  private static final AtomicReference<Entry> NEWEST = new AtomicReference<>();

  private final MainQueue main;

  MessageQueues(MainQueue main) {
    this.main = main;
  }

  /** Forgets the previous run. */
  public static void reset() {
    NEWEST.set(null);
  }

  public MessageQueue current() {
    if (EventLoopThread.isCurrent()) {
      return main.loopMessages;
    }
    MessageQueue messageQueue = existing();
    return messageQueue != null ? messageQueue : create();
  }

  public MessageQueue existing() {
    for (Entry entry = NEWEST.get(); entry != null; entry = entry.older) {
      if (entry.thread == Thread.currentThread()) {
        return entry.messageQueue;
      }
    }
    return null;
  }

  private MessageQueue create() {
    Thread thread = Thread.currentThread();
    MessageQueue messageQueue = new MessageQueue(main, thread);
    try (var held = main.ThreadLock.guard()) {
      NEWEST.set(new Entry(thread, messageQueue, NEWEST.get()));

      if (MainThread.get().liveNamedThread() == thread) {
        main.mainMessages = messageQueue;
      }
    }
    return messageQueue;
  }

  private static final class Entry {
    final Thread thread;
    final MessageQueue messageQueue;
    final Entry older;

    Entry(Thread thread, MessageQueue messageQueue, Entry older) {
      this.thread = thread;
      this.messageQueue = messageQueue;
      this.older = older;
    }
  }
}
