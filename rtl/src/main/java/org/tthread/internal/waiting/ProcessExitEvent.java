package org.tthread.internal.waiting;

import org.tthread.internal.analysis.WaitKind;

/**
 * The end of a process. The JDK tells of it by way of the common pool, which may be busy for good,
 * so a waiter also looks for itself.
 */
public final class ProcessExitEvent extends ExitEvent {
  private final Process process;

  @SuppressWarnings("FutureReturnValueIgnored") // Setting cannot fail.
  public ProcessExitEvent(Process process) {
    this.process = process;
    makePermanent();
    process.onExit().thenRun(this::set);
  }

  /** The watchdog asks {@link #needsRecheck} only of waits that are for more than a signal. */
  @Override
  public WaitKind kind() {
    return WaitKind.WORK;
  }

  @Override
  public boolean needsRecheck() {
    return !isSet() && !process.isAlive();
  }

  @Override
  public void recheck() {
    catchUp();
  }

  @Override
  void catchUp() {
    if (needsRecheck()) {
      set();
    }
  }

  @Override
  public int exitCode() {
    return process.exitValue();
  }

  @Override
  public String toString() {
    return "the end of " + process;
  }
}
