package org.tthread.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tthread.classes.TThread;
import org.tthread.kernel.Event;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

/** The edges into and out of calls and threads. */
public final class CallOrdering {
  private CallOrdering() {}

  /** Into a synchronized call and out of it, with the plain holder of its result. */
  @JCStressTest
  @Outcome(
      id = {"2, 3"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Synchronized {
    int x;
    int y;

    @Actor
    public void call(II_Result r) {
      x = 1;
      r.r2 =
          TThread.synchronizeGet(
              () -> {
                y = x + 1;
                return x + 2;
              });
      r.r1 = y;
    }
  }

  /** Into a queued call. */
  @JCStressTest
  @Outcome(
      id = {"1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Queued {
    final Event ran = new Event(true, false);
    int x;
    int y;

    @Actor
    public void call(II_Result r) {
      x = 1;
      y = 1;
      TThread.queue(
          null,
          () -> {
            r.r1 = y;
            r.r2 = x;
            ran.set();
          });
      ran.waitFor();
    }
  }

  /** From execute to waitFor, with the plain exit code. */
  @JCStressTest
  @Outcome(
      id = {"7, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class ThreadEnd {
    int x;

    @Actor
    public void run(II_Result r) {
      TThread thread =
          TThread.createAnonymousThread(
              () -> {
                x = 1;
                TThread.current().setReturnValue(7);
              });
      thread.start();
      r.r1 = thread.waitFor();
      r.r2 = x;
    }
  }

  /** Into the handler of a sent message and out of it. */
  @JCStressTest
  @Outcome(
      id = {"2, 3"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class SentMessage {
    static final HWND RECEIVER = createReceiver();

    int x;
    int y;

    @Actor
    public void send(II_Result r) {
      x = 1;
      r.r2 = (int) Messages.sendMessage(RECEIVER, Messages.WM_USER, 0, 0, this);
      r.r1 = y;
    }
  }

  /** Outside SentMessage, whose code the main thread cannot run while that class is initialized. */
  private static HWND createReceiver() {
    return TThread.synchronizeGet(
        () ->
            Messages.allocateHWnd(
                message -> {
                  SentMessage state = (SentMessage) message.object;
                  state.y = state.x + 1;
                  message.result = 3;
                }));
  }
}
