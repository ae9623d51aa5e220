package org.tthread.classes.pascal;

import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;

final class TerminateIsCooperative extends Scenario {
  final TEvent running = newGate();
  final TEvent wake = newGate();

  class TWorker extends TThread {
    @Override
    protected void execute() {
      say("terminated: " + yesNo(isTerminated()));
      running.setEvent();
      pass(wake);
      say("CheckTerminated: " + yesNo(TThread.checkTerminated()));
    }

    @Override
    protected void terminatedSet() {
      say("TerminatedSet, terminated: " + yesNo(isTerminated()));
      wake.setEvent();
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    pass(running);
    worker.terminate();
    worker.waitFor();
  }
}
