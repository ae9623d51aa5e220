package org.tthread.internal;

/** A thread of the library's own, whose end is announced rather than found by polling. */
public abstract class ManagedThread extends Thread {
  /** How late a waiter may learn of an end that is not announced. */
  public static final long POLL_NANOS = 100_000_000;

  /** Written by this thread, or by another on its behalf while it waits. */
  boolean hasTakenMutex;

  private volatile boolean ended;

  /** Creates a thread with no name. */
  protected ManagedThread(long stackSize) {
    super(null, null, "", stackSize);
  }

  /** Whether a thread that was started will run no more of the application's code. */
  public static boolean hasEnded(Thread thread) {
    return (thread instanceof ManagedThread managed && managed.ended) || !thread.isAlive();
  }

  /** Abandons the thread's mutexes. Its last act but for signalling its end. */
  public final void announceEnd() {
    ended = true;
    if (hasTakenMutex) {
      // Every mutex that has waiters is listed.
      for (Inspectable lock : LockRegistry.live()) {
        if (lock instanceof MutexObject mutex) {
          mutex.recheck();
        }
      }
    }
  }
}
