package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;

final class FreeDropsQueuedCalls extends Scenario {
  static class TWorker extends TThread {
    @Override
    protected void execute() {}
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    worker.waitFor();
    TThread.forceQueue(worker, line("tagged"));
    TThread.forceQueue(null, line("untagged"));
    worker.free();
    say("freed");
    Classes.checkSynchronize();
  }
}
