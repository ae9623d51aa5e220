package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;

final class WakeMainThreadHook extends Scenario {
  final TEvent woken = newGate();

  class TWorker extends TThread {
    TWorker() {
      super(true);
    }

    @Override
    protected void execute() {
      synchronize(line("synchronized"));
    }

    void wake(TThread sender) {
      say("wake, sender is the thread: " + yesNo(sender == this));
      woken.setEvent();
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    Classes.setWakeMainThread(worker::wake);
    worker.start();
    pass(woken);
    Classes.checkSynchronize();
    worker.waitFor();
    Classes.setWakeMainThread(null);
  }
}
