package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class FreeNeverStarted extends Scenario {
  class TWorker extends TThread {
    TWorker() {
      super(true);
    }

    @Override
    protected void execute() {
      say("not reached");
    }
  }

  @Override
  void main() {
    TThread.create(TWorker::new).free();
    say("freed");
  }
}
