package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.threading.ITask;
import org.tthread.threading.ModelPool;
import org.tthread.threading.TTask;
import org.tthread.threading.TTaskStatus;

/** A task's start, against its cancellation and against a waiter that would run it inline. */
class TaskTest {
  @Test
  void aCancelledTaskRunsBeforeItsEndOrNever() {
    exploreAsMain(
        100,
        () -> {
          Probe probe = new Probe();
          probe.task.start();
          Thread worker = probe.startWorker();
          probe.task.cancel();
          Model.join(worker);
          probe.checkEnd();
        });
  }

  @Test
  void aTaskCancelledAsItStartsLeavesTheQueue() {
    exploreAsMain(
        100,
        () -> {
          Probe probe = new Probe();
          Model.race(probe.task::start, probe.task::cancel);
          probe.checkEnd();
        });
  }

  @Test
  void aTaskRunsOnceForItsWaiterAndThePool() {
    exploreAsMain(
        100,
        () -> {
          Probe probe = new Probe();
          probe.task.start();
          Thread worker = probe.startWorker();
          Thread waiter = probe.pool.startThread(probe::await);
          Model.join(waiter);
          Model.join(worker);
          check(probe.runsSeenByWaiter == 1, "the wait ends after the one run");
          probe.checkEnd();
        });
  }

  private static final class Probe {
    final ModelPool pool = new ModelPool();
    final ITask task = TTask.create(this::body, pool);
    final AtomicInteger runs = new AtomicInteger();
    volatile int runsSeenByWaiter;
    private volatile boolean ranLate;

    private void body() {
      runs.incrementAndGet();
      if (ModelPool.hasEnded(task)) {
        ranLate = true;
      }
    }

    /** Lets a thread of the pool lead, so that one switch anywhere on its way makes the race. */
    Thread startWorker() {
      AtomicBoolean begun = new AtomicBoolean();
      Thread worker =
          pool.startThread(
              () -> {
                begun.set(true);
                pool.runNext();
              });
      while (!begun.get()) {}
      return worker;
    }

    void await() {
      task.waitFor();
      runsSeenByWaiter = runs.get();
    }

    void checkEnd() {
      check(runs.get() <= 1, "at most one run");
      check(!ranLate, "no run after the task has ended");
      check(ModelPool.hasEnded(task), "the task ends");
      check(
          task.getStatus() == TTaskStatus.CANCELED
              || (task.getStatus() == TTaskStatus.COMPLETED && runs.get() == 1),
          "cancelled, or completed by a run");
      check(pool.drainsAtOnce(), "nothing is left in the pool");
    }
  }
}
