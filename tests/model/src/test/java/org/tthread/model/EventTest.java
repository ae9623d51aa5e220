package org.tthread.model;

import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;
import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Queued;
import org.tthread.kernel.Event;

/** Who is released is decided inside {@code set}. */
class EventTest {
  @Test
  void twoSetsFreeTwoWaiters() {
    explore(
        150,
        () -> {
          EventObject event = new EventObject(false, false);
          Queued first = new Queued(event);
          Queued second = new Queued(event);
          race(event::set, event::set);
          check(!event.isSet(), "both signals taken");
          check(first.await() && second.await(), "both released");
        });
  }

  @Test
  void setThenResetFreesThoseWaiting() {
    explore(
        150,
        () -> {
          EventObject event = new EventObject(true, false);
          Queued waiter = new Queued(event);
          race(
              () -> check(waiter.await(), "released"),
              () -> {
                event.set();
                event.reset();
              });
          check(!event.isSet(), "unset");
        });
  }

  @Test
  void aSignalIsPassedFromWaiterToWaiter() {
    explore(
        150,
        () -> {
          Event event = new Event(false, false);
          Runnable relay =
              () -> {
                check(event.waitFor(-1) == SIGNALED, "released");
                event.set();
              };
          race(event::set, relay, relay);
          check(event.waitFor(0) == SIGNALED && event.waitFor(0) == TIMEOUT, "one signal left");
        });
  }

  @Test
  void aTimeoutNeitherLosesNorDoublesASignal() {
    explore(
        400,
        () -> {
          Event event = new Event(false, false);
          AtomicBoolean taken = new AtomicBoolean();
          race(() -> taken.set(event.waitFor(TIMEOUT_MS) == SIGNALED), event::set);
          check(taken.get() != (event.waitFor(0) == SIGNALED), "the signal is taken once");
        });
  }
}
