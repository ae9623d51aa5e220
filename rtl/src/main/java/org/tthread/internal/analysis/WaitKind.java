package org.tthread.internal.analysis;

/** What it takes to end a wait. */
public enum WaitKind {
  /** Any thread may end it, and it may rightly last for ever. */
  SIGNAL,
  /** Its holders must leave, and should soon. */
  LOCK,
  /** Its holders must finish their work, which may take long. */
  WORK,
  /** The main thread must start a call, which can still be withdrawn. */
  PENDING_CALL,
  /** Its holder must start on a sent message, which can still be withdrawn. */
  PENDING_MESSAGE,
  /** Its holder must finish a call or a sent message, which the waiter has to see through. */
  RUNNING_CALL;

  /** Whether waiters are served one after another, so that more of them get no more done. */
  public boolean isTurn() {
    return this != SIGNAL && this != WORK;
  }
}
