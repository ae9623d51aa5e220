package org.tthread.internal.waiting;

/** The end of a process. The JDK's own reaper tells of it. */
public final class ProcessExitEvent extends ExitEvent {
  private final Process process;

  @SuppressWarnings("FutureReturnValueIgnored") // Setting cannot fail.
  public ProcessExitEvent(Process process) {
    this.process = process;
    makePermanent();
    process.onExit().thenRun(this::set);
  }

  /** That news comes by way of another thread, later than the process itself has it. */
  @Override
  void catchUp() {
    if (!isSet() && !process.isAlive()) {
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
