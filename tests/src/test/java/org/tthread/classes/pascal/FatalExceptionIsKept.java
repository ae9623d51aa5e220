package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class FatalExceptionIsKept extends Scenario {
  static class TWorker extends TThread {
    @Override
    protected void execute() {
      setReturnValue(7);
      throw new RuntimeException("escaped");
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    say("WaitFor gave " + worker.waitFor());
    say("fatal exception: " + worker.getFatalException().getMessage());
  }
}
