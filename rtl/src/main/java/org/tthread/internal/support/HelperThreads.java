package org.tthread.internal.support;

/** Starts the library's short-lived helper threads. */
public final class HelperThreads {
  private HelperThreads() {}

  /** Starts a daemon that has neither the priority nor the thread-locals of its starter. */
  public static Thread start(String name, Runnable body) {
    return start(name, true, body);
  }

  /** As the other, for a thread that may have to keep the JVM alive. */
  @SuppressWarnings("ThreadPriorityCheck")
  public static Thread start(String name, boolean daemon, Runnable body) {
    Thread thread = new Thread(null, body, name, 0, false);
    thread.setDaemon(daemon);
    thread.setPriority(Thread.NORM_PRIORITY);
    thread.start();
    return thread;
  }
}
