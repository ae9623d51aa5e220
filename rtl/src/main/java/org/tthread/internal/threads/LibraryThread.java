package org.tthread.internal.threads;

import java.util.Arrays;
import java.util.List;

/** A thread of the library's own, whose end is announced rather than found by polling. */
public abstract class LibraryThread extends Thread {

  private volatile boolean ended;

  /** Creates a thread with no name. */
  protected LibraryThread(long stackSize) {
    super(null, null, "", stackSize);
  }

  /**
   * Whether a thread that was started will run no more of the application's code. The loop's
   * outlives each of its threads.
   */
  public static boolean hasEnded(Thread thread) {
    return (thread instanceof LibraryThread managed && managed.ended)
        || (!thread.isAlive() && !EventLoopThread.hasRunLoop(thread));
  }

  public static ThreadGroup rootGroup() {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return root;
  }

  /** Returns the live platform threads, without stopping any. */
  public static List<Thread> allPlatformThreads() {
    ThreadGroup root = rootGroup();
    Thread[] threads = new Thread[root.activeCount() * 2 + 8];
    return Arrays.asList(threads).subList(0, root.enumerate(threads));
  }

  /** Notes that this thread has run the last of the application's code. */
  protected final void markEnded() {
    ended = true;
  }
}
