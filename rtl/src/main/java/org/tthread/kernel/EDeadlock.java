package org.tthread.kernel;

/**
 * A wait could never have ended: its thread was part of a deadlock, or the holder has ended or is
 * inside {@code System.exit}. Not in Delphi, where the program hangs.
 *
 * <p>Any wait without a timeout for a lock, a thread or the main thread may throw it. The thread
 * has not got what it waited for, and a synchronized call has not run and never will. The message
 * names each thread, what it holds and what it waits for; their stacks are the suppressed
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
