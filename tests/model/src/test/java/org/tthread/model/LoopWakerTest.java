package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

/** One waker has a toolkit's loop run both messages and calls. */
class LoopWakerTest {
  @Test
  void messagesAndCallsAllArriveInOrder() {
    FakeLoop.explore(
        100,
        loop -> {
          loop.becomeMainThread();
          // Each arrival adds a digit. A check inside one would be caught and only logged.
          AtomicInteger digits = new AtomicInteger();
          HWND hwnd = Messages.allocateHWnd(message -> digits.set(digits.get() * 10 + 2));
          TThread.forceQueue(null, () -> digits.set(digits.get() * 10 + 1));
          race(
              () -> loop.runUntil(() -> digits.get() > 100),
              () -> {
                Messages.postMessage(hwnd, Messages.WM_USER, 0, 0);
                TThread.queue(null, () -> digits.set(digits.get() * 10 + 3));
              });
          check(digits.get() == 123, "the order in which they were made");
          Classes.doneThreadSynchronization();
        });
  }

  @Test
  void aCallThatComesAsTheTaskEndsIsServed() {
    FakeLoop.explore(
        200,
        loop -> {
          loop.becomeMainThread();
          AtomicInteger runs = new AtomicInteger();
          TThread.forceQueue(null, runs::incrementAndGet);
          race(
              () -> loop.runUntil(() -> runs.get() == 2),
              () -> {
                while (runs.get() == 0) {}
                TThread.queue(null, runs::incrementAndGet);
              });
          Classes.doneThreadSynchronization();
        });
  }
}
