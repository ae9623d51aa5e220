package org.tthread.model;

import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.chase;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;

/** A call runs once or not at all, and its caller knows which. */
class SynchronizeTest {
  @Test
  void aCallRunsBeforeItsCallerGoesOn() {
    exploreAsMain(
        200,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          race(
              () -> check(Classes.checkSynchronize(-1), "a call"),
              () -> {
                TThread.synchronize(null, runs::incrementAndGet);
                check(runs.get() == 1, "one run");
              });
        });
  }

  @Test
  void aTimedCallRunsOnlyIfItSaysSo() {
    exploreAsMain(
        300,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          AtomicInteger reported = new AtomicInteger();
          chase(
              Classes::checkSynchronize,
              () -> {
                if (TThread.trySynchronize(runs::incrementAndGet, TIMEOUT_MS)) {
                  reported.set(runs.get());
                  check(reported.get() == 1, "true means finished");
                }
              });
          Classes.checkSynchronize();
          check(runs.get() == reported.get(), "false means never");
        });
  }

  @Test
  void aRemovedCallRunsAtMostOnceAndSparesTheNext() {
    exploreAsMain(
        100,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          AtomicInteger laterRuns = new AtomicInteger();
          Runnable call = runs::incrementAndGet;
          TThread.forceQueue(null, call);
          TThread.forceQueue(null, laterRuns::incrementAndGet);
          chase(Classes::checkSynchronize, () -> TThread.removeQueuedEvents(call));
          check(runs.get() <= 1 && laterRuns.get() == 1, "only the removed call may be missing");
          check(Classes.getBacklog() == 0, "an empty list");
        });
  }

  @Test
  void shutdownRefusesANewCallOrRunsIt() {
    exploreAsMain(
        300,
        () -> {
          AtomicInteger runs = new AtomicInteger();
          chase(
              () -> {
                Classes.checkSynchronize();
                Classes.doneThreadSynchronization();
              },
              () -> {
                try {
                  TThread.synchronize(null, runs::incrementAndGet);
                  check(runs.get() == 1, "a call that returns has run");
                } catch (EThread refused) {
                  check(runs.get() == 0, "a refused call has not run");
                }
              });
        });
  }
}
