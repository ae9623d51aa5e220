package org.tthread.internal.threads;

/** A thread of the library's own, whose end is announced rather than found by polling. */
public abstract class ManagedThread extends Thread {

  private volatile boolean ended;

  /** Creates a thread with no name. */
  protected ManagedThread(long stackSize) {
    super(null, null, "", stackSize);
  }

  /** Whether a thread that was started will run no more of the application's code. */
  public static boolean hasEnded(Thread thread) {
    return (thread instanceof ManagedThread managed && managed.ended) || !thread.isAlive();
  }

  /** Notes that this thread has run the last of the application's code. */
  protected final void markEnded() {
    ended = true;
  }
}
