package org.tthread.classes.pascal;

import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;

final class FreeStopsAndWaits extends Scenario {
  final TEvent running = newGate();

  class TWorker extends TThread {
    @Override
    protected void execute() {
      running.setEvent();
      while (!isTerminated()) {
        sleep(1);
      }
      synchronize(line("last words"));
      say("leaving");
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    pass(running);
    worker.free();
    say("freed");
  }
}
