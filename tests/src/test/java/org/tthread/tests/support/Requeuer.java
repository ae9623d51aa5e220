package org.tthread.tests.support;

import java.util.concurrent.atomic.AtomicInteger;
import org.tthread.classes.TThread;

/** A call that queues itself again until it is stopped. */
public final class Requeuer implements Runnable {
  private final AtomicInteger rounds = new AtomicInteger();
  private volatile boolean stopped;

  public static Requeuer start() {
    Requeuer call = new Requeuer();
    TThread.forceQueue(null, call);
    return call;
  }

  @Override
  public void run() {
    rounds.incrementAndGet();
    if (!stopped) {
      TThread.forceQueue(null, this);
    }
  }

  public int rounds() {
    return rounds.get();
  }

  /** Returns once the call will not queue itself again. */
  public void stop() {
    TThread.synchronize(null, () -> stopped = true);
  }
}
