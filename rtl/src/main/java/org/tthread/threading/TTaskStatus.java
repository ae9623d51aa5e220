package org.tthread.threading;

/** Where a task is in its life. Delphi: {@code TTaskStatus}. */
public enum TTaskStatus {

  /** Not started. Delphi: {@code Created}. */
  CREATED,

  /** Started, and waiting for a thread. Delphi: {@code WaitingToRun}. */
  WAITING_TO_RUN,

  /** Its body is running. Delphi: {@code Running}. */
  RUNNING,

  /** Its body has returned. Delphi: {@code Completed}. */
  COMPLETED,

  /** Cancelled; its body may still be running. Delphi: {@code Canceled}. */
  CANCELED,

  /** Its body has thrown. Delphi: {@code Exception}. */
  EXCEPTION
}
