package org.tthread.kernel;

/**
 * A hold on a lock, for try-with-resources. A lock returns the same guard each time, and each
 * {@link #close} gives up one hold.
 */
public interface Guard extends AutoCloseable {
  /**
   * Gives up the hold.
   *
   * @throws IllegalMonitorStateException if the current thread has none
   */
  @Override
  void close();
}
