package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;

/** Only the main thread's calls count towards the depth at which waits leave calls for later. */
class NestingCountTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void handlersOnOtherThreadsLeaveTheDepthAlone() {
    Main.CONSOLE.run(
        () -> {
          Semaphore entered = new Semaphore(0);
          Semaphore leave = new Semaphore(0);
          CompletableFuture<HWND> window = new CompletableFuture<>();
          threads.start(
              "receiver",
              () -> {
                window.complete(
                    Messages.allocateHWnd(
                        message -> {
                          entered.release();
                          leave.acquireUninterruptibly();
                          if (message.wParam == 1) {
                            Messages.postQuitMessage(0);
                          }
                        }));
                Messages.getMessage(new TMessage(), null, 0, 0);
              });
          for (int left = 40; left > 0; left--) {
            int number = left;
            Thread sender =
                threads.start(
                    "sender",
                    () -> Messages.sendMessage(window.join(), Messages.WM_USER, number, 0));
            entered.acquire();
            // The handler begins before this call and ends inside it.
            TThread.forceQueue(
                null,
                () -> {
                  leave.release();
                  threads.join(sender);
                });
            Await.until("the call has run", Classes::checkSynchronize);
          }
          AtomicInteger ran = new AtomicInteger();
          for (int i = 0; i < 5; i++) {
            TThread.forceQueue(null, ran::incrementAndGet);
          }
          Classes.checkSynchronize();
          assertThat(ran).hasValue(5);
        });
  }
}
