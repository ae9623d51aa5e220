package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;

/** Terminating, freeing, suspending and resuming, against a thread's own progress. */
class LifecycleTest {
  @Test
  void waitForServesOnTerminate() {
    exploreAsMain(
        100,
        () -> {
          Probe thread = new Probe(self -> self.sleepUnlessTerminated(-1));
          AtomicInteger fired = new AtomicInteger();
          thread.setOnTerminate(sender -> fired.incrementAndGet());
          thread.startAndAwaitExecute();
          thread.terminate();
          thread.waitFor();
          check(fired.get() == 1 && thread.isFinished(), "OnTerminate once, then the end");
          thread.checkDestroyed(0);
        });
  }

  @Test
  void freeRacesSelfFree() {
    exploreAsMain(
        100,
        () -> {
          Probe thread = new Probe(self -> {});
          thread.setFreeOnTerminate(true);
          thread.start();
          thread.free();
          thread.checkDestroyed(1);
        });
  }

  @Test
  void freeRacesSuspend() {
    exploreAsMain(
        200,
        () -> {
          Probe thread = new Probe(TThread::suspend);
          thread.startAndAwaitExecute();
          thread.free();
          thread.checkDestroyed(1);
        });
  }

  @Test
  void resumeRacesFreeToStartTheThread() {
    exploreAsMain(
        100,
        () -> {
          Probe thread = new Probe(self -> {});
          race(thread::free, thread::resume);
          thread.checkDestroyed(1);
        });
  }

  @Test
  void resumeWakesASuspendedThread() {
    exploreAsMain(
        100,
        () -> {
          Probe thread = new Probe(TThread::suspend);
          thread.start();
          while (!thread.isSuspended()) {}
          thread.resume();
          thread.waitFor();
          thread.checkDestroyed(0);
        });
  }

  private static final class Probe extends TThread {
    private final Consumer<TThread> body;
    private final AtomicInteger destructions = new AtomicInteger();
    private volatile boolean executing;
    private volatile boolean destroyedEarly;

    Probe(Consumer<TThread> body) {
      super(true);
      this.body = body;
    }

    @Override
    protected void execute() {
      executing = true;
      body.accept(this);
    }

    void startAndAwaitExecute() {
      start();
      while (!executing) {}
    }

    @Override
    protected void destroy() {
      if (!isFinished()) {
        destroyedEarly = true;
      }
      destructions.incrementAndGet();
    }

    void checkDestroyed(int times) {
      check(getFatalException() == null, "no exception in execute");
      check(!destroyedEarly, "destroy only after the end");
      check(destructions.get() == times, "destroy once if freed, else never");
    }
  }
}
