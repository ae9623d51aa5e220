package org.tthread.check;

/** What a method does, as far as the checks care. */
enum Role {
  NONE,

  // On a lock: its receiver, or the first argument of a static method.
  ENTER,
  /** Enters if it returns true. */
  TRY,
  /** Enters if it returns {@code SIGNALED}, as it does without a timeout. */
  WAIT_TO_ENTER,
  LEAVE,
  /** Enters, and returns what leaves. */
  GUARD,
  /** Runs its functional argument inside the lock. */
  RUNS_LOCKED,

  /** Runs its functional arguments on another thread. */
  WORKER,
  /** As {@link #WORKER}, unless it is given an executor of which that is not known. */
  ASYNC,
  /** As {@link #WORKER}, once the result has been started. */
  UNSTARTED_WORKER,
  /** The method that a subclass overrides with a worker's body. */
  WORKER_BODY,

  /** Has the main thread run its argument, and waits for that without limit. */
  SYNCHRONIZE,
  /** Has the main thread run its argument, and waits for a limited time or not at all. */
  QUEUE,
  INVOKE_LATER,
  INVOKE_AND_WAIT,

  /** Tells which thread this is. */
  THREAD_TEST,
  SLEEP,
  /** Waits for a thread or a task, without limit if it has no argument. */
  JOIN;

  boolean isOnLock() {
    return this == ENTER || this == TRY || this == WAIT_TO_ENTER || this == LEAVE || this == GUARD;
  }

  boolean startsWorker() {
    return this == WORKER || this == ASYNC || this == UNSTARTED_WORKER;
  }

  boolean goesToMainThread() {
    return this == SYNCHRONIZE || this == QUEUE || this == INVOKE_LATER || this == INVOKE_AND_WAIT;
  }
}
