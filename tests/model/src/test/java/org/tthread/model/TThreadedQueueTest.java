package org.tthread.model;

import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThreadedQueue;

/** No item and no wake-up is lost. */
class TThreadedQueueTest {
  @Test
  void itemsPassThroughAFullQueueInOrder() {
    explore(
        200,
        () -> {
          TThreadedQueue<Integer> queue = new TThreadedQueue<>(1);
          race(
              () -> check(queue.popItem() == 1 && queue.popItem() == 2, "in order"),
              () ->
                  check(queue.pushItem(1) == SIGNALED && queue.pushItem(2) == SIGNALED, "pushed"));
        });
  }

  @Test
  void aTimedPopGetsTheItemOrLeavesIt() {
    explore(
        200,
        () -> {
          TThreadedQueue<Integer> queue = new TThreadedQueue<>(1, -1, TIMEOUT_MS);
          AtomicBoolean popped = new AtomicBoolean();
          race(() -> popped.set(queue.popItem() != null), () -> queue.pushItem(1));
          check(queue.getQueueSize() == (popped.get() ? 0 : 1), "one item in all");
        });
  }

  @Test
  void shutdownWakesAWaiterOrRefusesIt() {
    explore(
        150,
        () -> {
          TThreadedQueue<Integer> queue = new TThreadedQueue<>(1);
          queue.pushItem(1);
          race(() -> check(queue.pushItem(2) == ABANDONED, "refused"), queue::doShutDown);
          check(queue.popItem() == 1 && queue.popItem() == null, "what was left");
        });
  }
}
