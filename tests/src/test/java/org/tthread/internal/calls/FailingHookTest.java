package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.sendNotifyMessage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.windows.HWND;

/** When waking the main thread throws, the sender gets that only if its delivery was taken back. */
class FailingHookTest {
  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final RuntimeException failure = new IllegalStateException("no wake-up");
  private final List<Integer> ran = new ArrayList<>();

  /** Has the hook do this, once, and then throw. */
  private void failAfter(Runnable step) {
    Classes.setWakeMainThread(
        sender -> {
          Classes.setWakeMainThread(null);
          step.run();
          throw failure;
        });
  }

  private void queue(int count) {
    for (int i = 0; i < count; i++) {
      TThread.forceQueue(null, () -> ran.add(1));
    }
  }

  /** The counts put the call at every place in the list's arrays. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 300})
  void theCallIsTakenBackFromAmongOthers(int later) {
    Main.CONSOLE.run(
        () -> {
          for (int i = 0; i < 200; i++) {
            queue(later % 2); // So that a round takes an odd number of places.
            failAfter(() -> queue(later));
            assertThatThrownBy(() -> TThread.forceQueue(null, () -> ran.add(0))).isSameAs(failure);
          }
          Classes.checkSynchronize();
          assertThat(ran).doesNotContain(0).hasSize(200 * (later + later % 2));
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 301})
  void aCallThatWasRemovedMeanwhileTakesNoOtherWithIt(int others) {
    Runnable call = () -> ran.add(0);
    Main.CONSOLE.run(
        () -> {
          for (int i = 0; i < 130; i++) {
            queue(1);
            for (int j = 0; j < others; j++) {
              TThread.forceQueue(null, call);
            }
            failAfter(
                () -> {
                  for (int j = 0; j < others; j++) {
                    TThread.forceQueue(null, call);
                  }
                  TThread.removeQueuedEvents(call);
                });
            TThread.forceQueue(null, call);
          }
          Classes.checkSynchronize();
          assertThat(ran).hasSize(130).containsOnly(1);
          assertThat(logs.errors()).hasSize(130).allMatch(error -> error.contains("no wake-up"));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSentMessageIsTakenBackUnlessItHasBeenHandled(boolean handled) {
    threads.run(
        () ->
            Main.CONSOLE.run(
                () -> {
                  HWND hwnd = allocateHWnd(message -> ran.add(1));
                  CountDownLatch served = new CountDownLatch(handled ? 1 : 0);
                  failAfter(() -> Await.open(served));
                  CompletableFuture<Boolean> sent =
                      CompletableFuture.supplyAsync(() -> sendNotifyMessage(hwnd, WM_USER, 0, 0));
                  if (handled) {
                    assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue();
                    served.countDown();
                    assertThat(sent.join()).isTrue();
                  } else {
                    assertThatThrownBy(sent::join).cause().isSameAs(failure);
                  }
                  assertThat(Classes.checkSynchronize()).isFalse();
                  assertThat(ran).hasSize(handled ? 1 : 0);
                  assertThat(logs.errors()).hasSize(handled ? 1 : 0);
                }));
  }
}
