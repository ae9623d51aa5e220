package org.tthread.classes.pascal;

import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;

final class OneQueueInOrder extends Scenario {
  final TEvent posted = newGate();

  class TWorker extends TThread {
    @Override
    protected void execute() {
      for (int i = 1; i <= 3; i++) {
        queue(line("queued " + i));
      }
      say("Queue did not wait");
      posted.setEvent();
      synchronize(line("synchronized"));
      say("done");
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    pass(posted);
    worker.waitFor();
  }
}
