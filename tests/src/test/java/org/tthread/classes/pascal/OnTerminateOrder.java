package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class OnTerminateOrder extends Scenario {
  class TWorker extends TThread {
    TWorker() {
      super(true);
    }

    @Override
    protected void execute() {
      say("execute");
    }

    void ended(TThread sender) {
      say("OnTerminate, sender is the thread: " + yesNo(sender == this));
      say("finished: " + yesNo(isFinished()));
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    worker.setOnTerminate(worker::ended);
    worker.start();
    worker.waitFor();
    say("finished: " + yesNo(worker.isFinished()));
  }
}
