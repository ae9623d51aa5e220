package org.tthread.model;

import static org.tthread.model.Model.chase;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.tthread.syncobjs.TMonitor;

/** A pulse is neither lost nor invented. */
class TMonitorTest {
  @Test
  void aPulseOutsideTheLockReachesAWaiterThatHasLetGo() {
    // Loads the classes, a step that later runs would not repeat.
    TMonitor.pulse(this);
    explore(
        150,
        () -> {
          AtomicBoolean ready = new AtomicBoolean();
          // The weak map is Guava's and blocks for real; jcstress has the race to fill it.
          TMonitor.pulse(ready);
          chase(
              () -> {
                TMonitor.enter(ready);
                ready.set(true);
                TMonitor.exit(ready);
                TMonitor.pulse(ready);
              },
              () -> {
                TMonitor.enter(ready);
                TMonitor.enter(ready);
                check(
                    ready.get() || (TMonitor.wait(ready, -1) && ready.get()), "woken by the pulse");
                TMonitor.exit(ready);
                TMonitor.exit(ready);
              });
          check(TMonitor.tryEnter(ready), "free");
        });
  }
}
