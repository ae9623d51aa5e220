package org.tthread.classes.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import javafx.animation.AnimationTimer;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;

/** The program that {@link JavaFxTest} runs. A JVM can start JavaFX only once, so it has steps. */
public final class FxDriver {
  private static final CountDownLatch STARTED = new CountDownLatch(1);

  private FxDriver() {}

  /** An application as the page describes it. */
  public static final class App extends javafx.application.Application {
    @Override
    public void start(Stage stage) throws ReflectiveOperationException {
      Class.forName("app.FxLoop").getMethod("attach").invoke(null);
      STARTED.countDown();
    }
  }

  public static void main(String[] arguments) {
    // JavaFX would outlive a failed driver.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
    new Thread(() -> javafx.application.Application.launch(App.class)).start();
    Await.open(STARTED);

    callsRunOnTheFxThread();
    onFx(FxDriver::processMessagesRunsWhatWasPosted);
    onFx(FxDriver::waitForRunsEventsAndCalls);
    onFx(FxDriver::anOuterWaitMayEndFirst);
    waitForServesCallsDuringAnimation();
    exitEndsALiveWaitAndRefusesCalls();
    System.out.println("done");
  }

  private static void callsRunOnTheFxThread() {
    assertThat(Classes.isMainThread()).isFalse();
    assertThat(TThread.synchronizeGet(Platform::isFxApplicationThread)).isTrue();
    CompletableFuture<Boolean> queued = new CompletableFuture<>();
    TThread.queue(null, () -> queued.complete(Platform.isFxApplicationThread()));
    assertThat(queued.join()).isTrue();
  }

  private static void processMessagesRunsWhatWasPosted() {
    List<String> ran = new ArrayList<>();
    Platform.runLater(() -> ran.add("event"));
    TThread.forceQueue(null, () -> ran.add("call"));
    assertThat(ran).isEmpty();
    Application.processMessages();
    assertThat(ran).containsExactly("event", "call");
  }

  private static void waitForRunsEventsAndCalls() {
    List<String> ran = new ArrayList<>();
    TThread worker =
        TThread.createAnonymousThread(
            () -> {
              onFx(() -> ran.add("event"));
              TThread.synchronize(null, () -> ran.add("call"));
            });
    worker.start();
    Application.waitFor(worker);
    assertThat(ran).containsExactly("event", "call");
  }

  private static void anOuterWaitMayEndFirst() {
    CompletableFuture<String> outer = new CompletableFuture<>();
    CompletableFuture<String> inner = new CompletableFuture<>();
    List<String> ended = new ArrayList<>();
    Platform.runLater(
        () -> {
          outer.complete("outer");
          Platform.runLater(() -> inner.complete("inner"));
          ended.add(Application.waitFor(inner));
        });
    ended.add(Application.waitFor(outer));
    assertThat(ended).containsExactly("inner", "outer");
  }

  private static void waitForServesCallsDuringAnimation() {
    CompletableFuture<Boolean> couldNest = new CompletableFuture<>();
    AnimationTimer timer =
        new AnimationTimer() {
          @Override
          public void handle(long now) {
            stop();
            var call =
                new FutureTask<>(() -> TThread.synchronizeGet(Platform::canStartNestedEventLoop));
            new Thread(call).start();
            couldNest.complete(Application.waitFor(call));
          }
        };
    onFx(timer::start);
    assertThat(couldNest.join()).isFalse();
  }

  private static void exitEndsALiveWaitAndRefusesCalls() {
    Thread fx = TThread.synchronizeGet(Thread::currentThread);
    CompletableFuture<String> work = new CompletableFuture<>();
    var waiting = new FutureTask<>(() -> TThread.synchronize(null, () -> {}), null);
    Thread caller = new Thread(waiting);
    Platform.runLater(
        () -> {
          Platform.runLater(Platform::exit);
          Application.waitFor(work);
          caller.start();
          Await.blocked(caller);
        });
    Await.until("the wait has left its nested loop", () -> Await.isBlocked(fx));
    work.complete("over");
    Await.until("JavaFX ends", () -> !fx.isAlive());
    assertThatThrownBy(waiting::get).hasCauseInstanceOf(EThread.class);
    assertThatThrownBy(() -> TThread.synchronize(null, () -> {})).isInstanceOf(EThread.class);
  }

  /** Runs a step as an event of JavaFX's own, not as one of the library's calls. */
  private static void onFx(Runnable step) {
    CompletableFuture.runAsync(step, Platform::runLater).join();
  }
}
