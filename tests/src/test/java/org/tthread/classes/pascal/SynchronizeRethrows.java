package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class SynchronizeRethrows extends Scenario {
  class TWorker extends TThread {
    @Override
    protected void execute() {
      try {
        synchronize(
            () -> {
              throw new RuntimeException("boom");
            });
        say("not reached");
      } catch (RuntimeException e) {
        say("caught " + e.getMessage());
      }
      synchronize(line("still served"));
    }
  }

  @Override
  void main() {
    TWorker worker = TThread.create(TWorker::new);
    worker.waitFor();
    say("fatal exception: " + yesNo(worker.getFatalException() != null));
  }
}
