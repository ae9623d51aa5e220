package org.tthread.classes.pascal;

import org.tthread.kernel.TWaitResult;
import org.tthread.syncobjs.TEvent;
import org.tthread.syncobjs.TSimpleEvent;

final class EventStates extends Scenario {
  void probe(String name, TEvent event) {
    say(name + " at first: " + yesNo(event.waitFor(10) == TWaitResult.SIGNALED));
    event.setEvent();
    event.setEvent();
    say(name + " once set: " + yesNo(event.waitFor(0) == TWaitResult.SIGNALED));
    say(name + " again: " + yesNo(event.waitFor(0) == TWaitResult.SIGNALED));
    event.resetEvent();
    say(name + " once reset: " + yesNo(event.waitFor(0) == TWaitResult.SIGNALED));
  }

  @Override
  void main() {
    probe("manual", new TEvent(true, false));
    probe("automatic", new TEvent(false, true));
    probe("simple", new TSimpleEvent());
  }
}
