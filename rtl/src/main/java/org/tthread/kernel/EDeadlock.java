package org.tthread.kernel;

/**
 * The library has broken a wait that could never have ended. Not in Delphi, where the program
 * hangs.
 *
 * <p>Only these waits of the library can be broken, and only if they have no timeout:
 *
 * <ul>
 *   <li>for a lock or a mutex, other than a {@link MutexLock};
 *   <li>in {@code synchronize} or {@code sendMessage}, until the call has started;
 *   <li>for the end of a {@code TThread}, a task, a parallel loop or a pool's work.
 * </ul>
 *
 * <p>Such a wait is broken in two cases:
 *
 * <ul>
 *   <li>It is part of a confirmed cycle of threads, each of which waits for the next without a
 *       timeout. The cycle may pass through {@code synchronized} blocks and the JDK's exclusive
 *       locks. Only one thread of the cycle gets the exception.
 *   <li>It is for a lock or for work, and the owner has ended or is inside {@code System.exit}.
 *       Each such waiter gets the exception. A mutex whose owner has ended is abandoned instead.
 * </ul>
 *
 * <p>No other endless wait throws it. Events, semaphores, conditions, queues and the JDK's futures
 * have no owner, so no cycle through them is broken. Nor is one through {@code invokeAndWait} or
 * {@code Thread.join}. A wait to get a lock back, after a condition's wait or in a reader's
 * promotion, is never broken. In {@linkplain org.tthread.diagnostics.Deadlocks#setLogOnly log-only
 * mode} only a wait for a thread inside {@code System.exit} is broken.
 *
 * <p>The thread has not got what it waited for. A synchronized call has not run and never will. The
 * message names each thread, what it holds and what it waits for. Their stacks are the suppressed
 * exceptions.
 */
public class EDeadlock extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Not in Delphi.
   *
   * @param message the message
   */
  public EDeadlock(String message) {
    super(message);
  }
}
