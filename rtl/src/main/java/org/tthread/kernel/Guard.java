package org.tthread.kernel;

/**
 * A hold on a lock, for try-with-resources. A lock may return the same guard each time. Each {@link
 * #close} gives up one hold. A guard that is not a lock's does what the method that returned it
 * says.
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
