package org.tthread.internal.support;

/**
 * Shadows the library's class of this name, which looks past the fixed ids of a scenario's threads,
 * and through method handles that the JVM rebuilds at moments of its own.
 */
public final class ThreadIds {
  private ThreadIds() {}

  @SuppressWarnings("deprecation")
  public static long of(Thread thread) {
    return thread.getId();
  }
}
