package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;

final class CheckSynchronizeOffMain extends Scenario {
  class TWorker extends TThread {
    @Override
    protected void execute() {
      try {
        Classes.checkSynchronize();
      } catch (EThread e) {
        say("EThread");
      }
    }
  }

  @Override
  void main() {
    TThread.create(TWorker::new).waitFor();
  }
}
