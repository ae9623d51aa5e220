package org.tthread.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tthread.classes.TThreadedQueue;
import org.tthread.kernel.Event;
import org.tthread.kernel.TWaitResult;

/** Set happens-before the wait that it ends. */
public final class SignalOrdering {
  private SignalOrdering() {}

  /** The release store of the latch. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "0, 1", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Poll {
    final Event event = new Event(false, false);
    int x;

    @Actor
    public void set() {
      x = 1;
      event.set();
    }

    @Actor
    public void poll(II_Result r) {
      r.r1 = event.waitFor(0) == TWaitResult.SIGNALED ? 1 : 0;
      r.r2 = x;
    }
  }

  /** The outcome against the waiter's note that it may be parked. */
  @JCStressTest
  @Outcome(
      id = {"1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Sleep {
    final Event event = new Event(false, false);
    int x;
    int y;

    @Actor
    public void set() {
      x = 1;
      y = 1;
      event.set();
    }

    @Actor
    public void await(II_Result r) {
      event.waitFor();
      r.r1 = y;
      r.r2 = x;
    }
  }

  /** From a push to the pop of its item. */
  @JCStressTest
  @Outcome(
      id = {"1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class PushAndPop {
    final TThreadedQueue<String> queue = new TThreadedQueue<>(1);
    int x;
    int y;

    @Actor
    public void push() {
      x = 1;
      y = 1;
      queue.pushItem("item");
    }

    @Actor
    public void pop(II_Result r) {
      queue.popItem();
      r.r1 = y;
      r.r2 = x;
    }
  }
}
