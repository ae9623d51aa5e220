package org.tthread.classes.pascal;

import org.tthread.classes.TThread;

final class StartsAfterConstructor extends Scenario {
  class TWorker extends TThread {
    final String name;

    TWorker(String name) {
      super(false);
      sleep(50);
      this.name = name;
      say("constructed");
    }

    @Override
    protected void execute() {
      say("my name is " + name);
    }
  }

  @Override
  void main() {
    TThread.create(() -> new TWorker("loader")).waitFor();
  }
}
