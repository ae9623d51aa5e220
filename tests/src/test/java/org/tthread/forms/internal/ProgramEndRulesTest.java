package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.swing.JFrame;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.tthread.forms.Application;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.WindowFixture;

/** When the end comes, with the JVM's threads and its exit in the test's hands. */
class ProgramEndRulesTest extends WindowFixture {
  private final List<Thread> others = new CopyOnWriteArrayList<>();
  private final AtomicInteger looks = new AtomicInteger();
  private final AtomicInteger status = new AtomicInteger(-1);
  private Thread watch;

  private void begin() {
    watch =
        new ProgramEnd(
                (SwingLoopQueries) EventLoopThread.loop(),
                () -> {
                  looks.addAndGet(EventQueue.isDispatchThread() ? 1 : 0);
                  return status.get() < 0;
                },
                () -> others,
                status::set)
            .start();
  }

  @AfterEach
  void end() {
    status.set(1);
    if (watch != null) {
      threads.join(watch);
    }
  }

  private void assertNoEndYet() {
    int seen = looks.get();
    Await.until("it has looked several times", () -> looks.get() > seen + 4 || status.get() >= 0);
    assertThat(status).hasValue(-1);
  }

  private void awaitEnd() {
    Await.until("it ends", () -> status.get() == 0);
  }

  private static Thread thread(String name, boolean daemon) {
    Thread thread = new Thread(name);
    thread.setDaemon(daemon);
    return thread;
  }

  @Test
  void onlyAThreadOfTheProgramsThatIsNoDaemonHoldsItUp() {
    Thread worker = thread("worker", false);
    others.addAll(
        List.of(
            worker,
            thread("daemon", true),
            thread("AWT-Shutdown", false),
            thread("DestroyJavaVM", false),
            onEdt(Thread::currentThread)));
    begin();
    assertNoEndYet();
    others.remove(worker);
    awaitEnd();
  }

  @Test
  void aHandlerThatIsStillWaitingHoldsItUp() {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    EventQueue.invokeLater(() -> Application.waitFor(done));
    settle();
    begin();
    assertNoEndYet();
    done.complete(true);
    awaitEnd();
  }

  @Test
  void aWindowThatWasNeverShownIsDisposedOnce() {
    AtomicInteger disposals = new AtomicInteger();
    Window unshown =
        onEdt(
            () ->
                new JFrame() {
                  @Override
                  public void dispose() {
                    disposals.incrementAndGet();
                    super.dispose();
                  }
                });
    begin();
    awaitEnd();
    assertThat(disposals).hasValue(1);
    assertThat(unshown.isDisplayable()).isFalse();
  }

  @Test
  void windowsThatKeepComingBackHoldItUpOnlyForAWhile() {
    JFrame frame = showFrame();
    Main.onEdt(
        () ->
            frame.addWindowListener(
                new WindowAdapter() {
                  @Override
                  public void windowClosed(WindowEvent event) {
                    if (status.get() < 0) {
                      frame.pack();
                    }
                  }
                }));
    begin();
    assertNoEndYet();
    awaitEnd();
  }

  @Test
  void aLookThatIsDiscardedIsRepeated() {
    JFrame frame = showFrame();
    Main.onEdt(
        () -> {
          begin();

          assertThat(Edt.discardEvents()).isPositive();
        });
    awaitEnd();
    assertThat(frame.isDisplayable()).isFalse();
  }
}
