package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.TWaitResult;
import org.tthread.syncobjs.TEvent;

final class FreeOnTerminateOrder extends Scenario {
  final TEvent gone = newGate();

  class TWorker extends TThread {
    TWorker() {
      super(true);
    }

    @Override
    protected void execute() {
      say("execute");
    }

    void ended(TThread sender) {
      say("OnTerminate");
    }

    @Override
    protected void destroy() {
      super.destroy();
      say("destructor");
      gone.setEvent();
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    worker.setFreeOnTerminate(true);
    worker.setOnTerminate(worker::ended);
    worker.start();
    while (gone.waitFor(0) != TWaitResult.SIGNALED) {
      Classes.checkSynchronize(10);
    }
    say("gone");
  }
}
