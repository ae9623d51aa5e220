package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;

final class InlineOnMain extends Scenario {

  @Override
  void main() {
    TThread.forceQueue(null, line("forced"));
    TThread.queue(null, line("queued"));
    TThread.synchronize(null, line("synchronized"));
    say("draining");
    Classes.checkSynchronize();
    say("drained");
  }
}
