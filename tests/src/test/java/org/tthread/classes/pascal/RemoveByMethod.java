package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;

final class RemoveByMethod extends Scenario {

  @Override
  void main() {
    Runnable dropped = line("dropped");
    TThread.forceQueue(null, dropped);
    TThread.forceQueue(null, line("kept"));
    TThread.forceQueue(null, dropped);
    TThread.removeQueuedEvents(dropped);
    Classes.checkSynchronize();
    say("drained");
  }
}
