package org.tthread.internal.calls;

import static org.tthread.internal.calls.Calls.ThreadLock;

import java.util.concurrent.atomic.AtomicReference;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;

/** Shadows the library's class of this name, whose weak hash tables make no two runs alike. */
public final class Mailboxes {
  private static final AtomicReference<Entry> NEWEST = new AtomicReference<>();

  private Mailboxes() {}

  /** Forgets the previous run. */
  public static void reset() {
    NEWEST.set(null);
  }

  public static Mailbox current() {
    if (LoopThread.isCurrent()) {
      return Mailbox.OF_LOOP;
    }
    Mailbox mailbox = existing();
    return mailbox != null ? mailbox : create();
  }

  public static Mailbox ofLoop() {
    return Mailbox.OF_LOOP;
  }

  static Mailbox existing() {
    for (Entry entry = NEWEST.get(); entry != null; entry = entry.older) {
      if (entry.thread == Thread.currentThread()) {
        return entry.mailbox;
      }
    }
    return null;
  }

  private static Mailbox create() {
    Thread thread = Thread.currentThread();
    Mailbox mailbox = new Mailbox(thread);
    try (var held = ThreadLock.guard()) {
      NEWEST.set(new Entry(thread, mailbox, NEWEST.get()));
      Calls.hasMailboxes = true;
      if (MainThread.get().liveNamedThread() == thread) {
        Calls.mainMailbox = mailbox;
      }
    }
    return mailbox;
  }

  private static final class Entry {
    final Thread thread;
    final Mailbox mailbox;
    final Entry older;

    Entry(Thread thread, Mailbox mailbox, Entry older) {
      this.thread = thread;
      this.mailbox = mailbox;
      this.older = older;
    }
  }
}
