package org.tthread.internal.support;

/** Starts the library's short-lived helper threads. */
public final class HelperThreads {
  private HelperThreads() {}

  /** Starts a daemon that has neither the priority nor the thread-locals of its starter. */
  @SuppressWarnings("ThreadPriorityCheck")
  public static Thread start(String name, Runnable body) {
    Thread thread = new Thread(null, body, name, 0, false);
    thread.setDaemon(true);
    thread.setPriority(Thread.NORM_PRIORITY);
    thread.start();
    return thread;
  }
}
