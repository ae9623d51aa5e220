package org.tthread.internal.waiting;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.threads.LibraryThread;

/** A thread of ours that knows its mutexes, so that their waiters learn of its end at once. */
public abstract class MutexOwnerThread extends LibraryThread {
  /**
   * Heads a list of the mutexes. Used by this thread, or by another on its behalf while it waits.
   */
  private @Nullable MutexObject newest;

  protected MutexOwnerThread(long stackSize) {
    super(stackSize);
  }

  /** Abandons the thread's mutexes. Its last act but for signalling its end. */
  public final void announceEnd() {
    List<MutexObject> held = List.of();
    try {
      // Copied first: once the thread has ended, others may take them and reuse the links.
      if (newest != null) {
        held = Stream.iterate(newest, Objects::nonNull, mutex -> mutex.olderHeld).toList();
      }
    } finally {
      newest = null;
      markEnded();
    }
    for (int i = 0; i < held.size(); i++) {
      held.get(i).recheck();
    }
  }

  final void took(MutexObject mutex) {
    mutex.olderHeld = newest;
    if (newest != null) {
      newest.newerHeld = mutex;
    }
    newest = mutex;
  }

  final void gaveUp(MutexObject mutex) {
    if (mutex.olderHeld != null) {
      mutex.olderHeld.newerHeld = mutex.newerHeld;
    }
    if (mutex.newerHeld != null) {
      mutex.newerHeld.olderHeld = mutex.olderHeld;
    } else {
      newest = mutex.olderHeld;
    }
    mutex.olderHeld = null;
    mutex.newerHeld = null;
  }
}
