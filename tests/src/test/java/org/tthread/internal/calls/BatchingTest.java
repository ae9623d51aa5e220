package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.PM_QS_SENDMESSAGE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_SENDMESSAGE;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.windows.TMessage;

/** One event runs many calls, but never so many that input has to wait. */
class BatchingTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  @Test
  void quickCallsShareAnEvent() {
    Set<AWTEvent> events = new HashSet<>();
    Main.onEdt(
        () -> {
          for (int i = 0; i < 1000; i++) {
            TThread.forceQueue(null, () -> events.add(EventQueue.getCurrentEvent()));
          }
        });
    assertThat(TThread.synchronizeGet(events::size)).isLessThan(500);
  }

  @Test
  void slowCallsLetAnEventInBetween() {
    Main.onEdt(
        () -> {
          for (int i = 0; i < 40; i++) {
            boolean posts = i == 2;
            TThread.forceQueue(
                null,
                () -> {
                  if (posts) {
                    EventQueue.invokeLater(() -> ran.add("event"));
                  }
                  TThread.sleep(2);
                  ran.add("call");
                });
          }
        });
    Await.until("all have run", () -> ran.size() == 41);
    assertThat(ran).endsWith("call");
  }

  @Test
  void theLoopFallsSilentBeforeCallsThatItMayNotServe() {
    Main.onEdt(
        () -> {
          TThread.forceQueue(null, () -> ran.add("before"));
          Application.unhookSynchronizeWakeup();
          TThread.forceQueue(null, () -> ran.add("after"));
        });
    EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
    AtomicBoolean silent = new AtomicBoolean();
    Await.until(
        "no event follows",
        () -> {
          Main.onEdt(() -> silent.set(queue.peekEvent() == null));
          return silent.get();
        });
    assertThat(ran).containsExactly("before");
  }

  @Test
  void aPeekForSentMessagesLeavesCallsAlone() {
    threads.run(
        () ->
            Main.CONSOLE.run(
                () -> {
                  TThread.forceQueue(null, () -> ran.add("call"));
                  peekMessage(new TMessage(), null, 0, 0, PM_REMOVE | PM_QS_SENDMESSAGE);
                  assertThat(msgWaitForMultipleObjects(null, false, 0, QS_SENDMESSAGE))
                      .isEqualTo(WAIT_TIMEOUT);
                  assertThat(ran).isEmpty();
                }));
  }

  @Test
  void theTimersThreadSleepsUntilItsNextAlarm() {
    TThread.forceQueue(null, () -> {}, Duration.ofDays(1));
    Await.until(
        "it sleeps",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .anyMatch(each -> each.getName().equals("TThread timer") && Await.isBlocked(each)));
  }

  @Test
  void aBusyLoopIsPostedOneTaskHoweverLongCallsKeepComing() {
    Main.onEdt(
        () -> {
          for (int i = 0; i < 10; i++) {
            threads.run(() -> TThread.queue(null, () -> {}));
            TThread.sleep(1);
          }
          EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
          int tasks = 0;
          while (queue.peekEvent() != null) {
            tasks += queue.getNextEvent().paramString().contains("LoopWaker") ? 1 : 0;
          }
          assertThat(tasks).isOne();
        });
  }
}
