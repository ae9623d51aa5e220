package org.tthread.model;

import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.SemaphoreObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.waiting.Waiter;

/** Waits for several objects take all or nothing, and only what they report. */
class MultipleWaitTest {
  private static int await(boolean all, long timeoutMs, WaitObject... objects) {
    try (Wait wait = new Wait(objects[0], Timeouts.toNanos(timeoutMs))) {
      return Waiter.await(wait, objects, all, Timeouts.FOREVER);
    }
  }

  @Test
  void twoWaitsForAllInOppositeOrderBothFinish() {
    explore(
        200,
        () -> {
          EventObject a = new EventObject(false, true);
          EventObject b = new EventObject(false, true);
          AtomicInteger inside = new AtomicInteger();
          race(() -> useBoth(a, b, inside), () -> useBoth(b, a, inside));
          check(a.isSet() && b.isSet(), "both given back");
        });
  }

  private static void useBoth(EventObject first, EventObject second, AtomicInteger inside) {
    check(await(true, -1, first, second) == WaitObject.SIGNALED, "released");
    check(inside.incrementAndGet() == 1, "alone");
    inside.decrementAndGet();
    first.set();
    second.set();
  }

  @Test
  void aWaitForAllThatTimesOutTakesNothing() {
    explore(
        200,
        () -> {
          SemaphoreObject a = new SemaphoreObject(1, 1);
          EventObject b = new EventObject(false, false);
          AtomicBoolean taken = new AtomicBoolean();
          race(() -> taken.set(await(true, TIMEOUT_MS, a, b) == WaitObject.SIGNALED), b::set);
          check(a.count() == (taken.get() ? 0 : 1) && b.isSet() != taken.get(), "all or nothing");
        });
  }

  @Test
  void aWaitForAnyTakesOnlyWhatItReports() {
    explore(
        200,
        () -> {
          EventObject a = new EventObject(false, false);
          EventObject b = new EventObject(false, false);
          AtomicInteger index = new AtomicInteger();
          race(() -> index.set(await(false, -1, a, b)), a::set, b::set);
          check(a.isSet() == (index.get() == 1) && b.isSet() == (index.get() == 0), "one taken");
        });
  }
}
