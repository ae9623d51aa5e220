package org.tthread.classes.pascal;

import org.tthread.classes.TThread;
import org.tthread.sysutils.TMultiReadExclusiveWriteSynchronizer;

final class ReaderPromotes extends Scenario {
  final TMultiReadExclusiveWriteSynchronizer lock = new TMultiReadExclusiveWriteSynchronizer();

  class TWorker extends TThread {
    @Override
    protected void execute() {
      lock.beginRead();
      say("reading too");
      lock.endRead();
    }
  }

  @Override
  void main() {
    lock.beginRead();
    TThread.create(TWorker::new).waitFor();
    say("promoted with no writer between: " + yesNo(lock.beginWrite()));
    lock.beginRead();
    say("nested write: " + yesNo(lock.beginWrite()));
    lock.endWrite();
    lock.endRead();
    lock.endWrite();
    TThread.create(TWorker::new).waitFor();
    lock.endRead();
  }
}
