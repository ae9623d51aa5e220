package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class SynchronizeRunsOnMain extends Scenario {
  class TWorker extends TThread {
    @Override
    protected void execute() {
      say("before");
      synchronize(line("synchronized"));
      say("after");
      setReturnValue(42);
    }
  }

  @Override
  void main() {
    say("WaitFor gave " + TThread.create(TWorker::new).waitFor());
  }
}
