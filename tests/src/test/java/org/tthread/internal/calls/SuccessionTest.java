package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.allocateMainThreadHWnd;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postQuitMessage;
import static org.tthread.windows.Messages.sendNotifyMessage;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/** What passes from one main thread to the next, and what does not. */
class SuccessionTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  @Test
  void callsForAMainThreadThatHasEndedAreDroppedAndThoseForTheLoopAreKept() {
    Application.unhookSynchronizeWakeup();
    TThread.queue(null, () -> ran.add("for the loop"));
    threads.run(
        () -> {
          Classes.initThreadSynchronization();
          Classes.checkSynchronize();
          TThread.forceQueue(null, () -> ran.add("for the dead"));
        });
    Main.CONSOLE.run(() -> assertThat(Classes.checkSynchronize()).isFalse());
    assertThat(ran).containsExactly("for the loop");
  }

  @Test
  void aReceiverThatIsOlderThanTheOfficeIsServedWhileThatLasts() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(message -> ran.add("sent"));
          Classes.initThreadSynchronization();
          threads.run(() -> sendNotifyMessage(hwnd, WM_USER, 0, 0));
          assertThat(Classes.checkSynchronize()).isTrue();
          assertThat(Classes.checkSynchronize()).isFalse();
          assertThat(ran).containsExactly("sent");
          Classes.doneThreadSynchronization();
          threads.run(
              () -> {
                Classes.initThreadSynchronization();
                assertThat(allocateMainThreadHWnd(message -> {})).matches(Messages::deallocateHWnd);
              });
        });
  }

  @Test
  void doneDropsTheCallsAndTheQuitAndRefusesNewReceivers() {
    threads.run(
        () -> {
          Classes.initThreadSynchronization();
          TThread.forceQueue(null, () -> ran.add("dropped"));
          postQuitMessage(0);
          Classes.doneThreadSynchronization();
          assertThat(Classes.getBacklog()).isZero();
          assertThat(peekMessage(new TMessage(), null, 0, 0, PM_REMOVE)).isFalse();
          assertThatThrownBy(() -> allocateMainThreadHWnd(message -> {}))
              .hasMessageContaining("is gone");
        });
  }

  @Test
  void aDrainEndsWithItsThreadsOffice() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(
              null,
              () -> {
                Classes.doneThreadSynchronization();
                threads.run(
                    () -> {
                      Classes.initThreadSynchronization();
                      TThread.forceQueue(null, () -> ran.add("for another"));
                    });
              });
          assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
          assertThat(ran).isEmpty();
        });
  }

  @Test
  void aCallsAgeCountsFromWhenItWasMade() {
    Main.CONSOLE.run(
        () -> {
          long start = System.nanoTime();
          TThread.forceQueue(null, () -> {});
          assertThat(CallSingletons.QUEUE.pendingCalls(1).get(0).ageNanos())
              .isBetween(0L, System.nanoTime() - start);
        });
  }
}
