package org.tthread.classes.pascal;

import org.tthread.classes.TThread;
import org.tthread.syncobjs.TCriticalSection;

final class SectionIsRecursive extends Scenario {
  final TCriticalSection section = new TCriticalSection();

  class TWorker extends TThread {
    @Override
    protected void execute() {
      boolean entered = section.tryEnter();
      say("entered: " + yesNo(entered));
      if (entered) {
        section.leave();
      }
    }
  }

  @Override
  void main() {
    section.enter();
    say("entered again: " + yesNo(section.tryEnter()));
    TThread.create(TWorker::new).waitFor();
    section.leave();
    TThread.create(TWorker::new).waitFor();
    section.leave();
    TThread.create(TWorker::new).waitFor();
  }
}
