package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import javax.swing.JPanel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Worker;
import org.tthread.threading.EAggregateException;
import org.tthread.threading.IFuture;
import org.tthread.threading.ITask;
import org.tthread.threading.TTask;
import org.tthread.threading.TTaskStatus;

class LiveWaitTest {
  private final List<String> order = new CopyOnWriteArrayList<>();

  /** Each starts the work, and returns the wait for it. */
  enum Kind {
    THREAD,
    TASK,
    STAGE,
    FUTURE;

    IntSupplier start(Callable<Integer> work) {
      if (this == THREAD) {
        Worker worker = Worker.started(self -> self.setReturnValue(work.call()));
        return () -> Application.waitFor(worker);
      }
      if (this == TASK) {
        IFuture<Integer> task = TTask.future(work);
        return () -> Application.waitFor(task);
      }
      FutureTask<Integer> future = new FutureTask<>(work);
      if (this == FUTURE) {
        new Thread(future).start();
        return () -> Application.waitFor(future);
      }
      CompletableFuture<Integer> stage =
          CompletableFuture.supplyAsync(
              () -> {
                future.run();
                return Application.waitFor(future);
              },
              body -> new Thread(body).start());
      return () -> Application.waitFor(stage);
    }
  }

  @ParameterizedTest
  @EnumSource
  void eventsGoOnAndQueuedCallsComeBeforeTheReturn(Kind kind) {
    Main.EDT.run(
        () -> {
          IntSupplier wait =
              kind.start(
                  () -> {
                    EventQueue.invokeAndWait(() -> order.add("event"));
                    TThread.queue(null, () -> order.add("call"));
                    return 7;
                  });
          assertThat(wait.getAsInt()).isEqualTo(7);
          assertThat(order).containsExactly("event", "call");
        });
  }

  @ParameterizedTest
  @EnumSource
  void theWorkMayEndFirst(Kind kind) {
    IntSupplier wait = kind.start(() -> 7);
    assertThat(wait.getAsInt()).isEqualTo(7);
    Main.EDT.run(
        () -> {
          EventQueue.invokeLater(() -> order.add("event"));
          assertThat(wait.getAsInt()).isEqualTo(7);
          assertThat(order).isEmpty();
        });
  }

  @ParameterizedTest
  @EnumSource
  void theWorkMayEndAsTheWaitBegins(Kind kind) {
    Main.EDT.run(
        () -> {
          for (int i = 0; i < 30; i++) {
            assertThat(kind.start(() -> 7).getAsInt()).isEqualTo(7);
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  void nestedWaitsWhoseInnerWorkEndsFirst(Kind kind) {
    CountDownLatch innerOver = new CountDownLatch(1);
    Main.EDT.run(
        () -> {
          EventQueue.invokeLater(
              () -> {
                order.add(
                    "inner "
                        + kind.start(
                                () -> {
                                  Main.onEdt(() -> {});
                                  return 2;
                                })
                            .getAsInt());
                innerOver.countDown();
              });
          order.add(
              "outer "
                  + kind.start(
                          () -> {
                            innerOver.await();
                            return 1;
                          })
                      .getAsInt());
        });
    assertThat(order).containsExactly("inner 2", "outer 1");
  }

  @ParameterizedTest
  @EnumSource
  void nestedWaitsWhoseOuterWorkEndsFirst(Kind kind) {
    CountDownLatch nested = new CountDownLatch(1);
    IntSupplier outer =
        kind.start(
            () -> {
              nested.await();
              return 1;
            });
    Callable<Integer> inner =
        () -> {
          Main.onEdt(nested::countDown);
          int first = outer.getAsInt();
          Main.onEdt(() -> order.add("live"));
          return first + 1;
        };
    Main.EDT.run(
        () -> {
          EventQueue.invokeLater(() -> order.add("inner " + kind.start(inner).getAsInt()));
          order.add("outer " + outer.getAsInt());
        });
    assertThat(order).containsExactly("live", "inner 2", "outer 1");
  }

  /** An interrupt of the dispatch thread makes {@code SecondaryLoop.enter} return. */
  @ParameterizedTest
  @EnumSource
  void outlastsASecondaryLoopThatReturnsEarly(Kind kind) {
    Main.EDT.run(
        () -> {
          IntSupplier wait =
              kind.start(
                  () -> {
                    Main.onEdt(() -> Thread.currentThread().interrupt());
                    Main.onEdt(() -> order.add("event"));
                    TThread.synchronize(null, () -> order.add("call"));
                    return 7;
                  });
          assertThat(wait.getAsInt()).isEqualTo(7);
          assertThat(Thread.interrupted()).isTrue();
        });
    assertThat(order).containsExactly("event", "call");
  }

  @Test
  void outlastsTheSecondAfterWhichAwtStopsAnIdleThread() {
    Main.EDT.run(
        () -> {
          Thread dispatcher = Thread.currentThread();
          IntSupplier wait =
              Kind.THREAD.start(
                  () -> {
                    Thread.sleep(1_300);
                    Main.onEdt(() -> assertThat(Thread.currentThread()).isSameAs(dispatcher));
                    return 7;
                  });
          assertThat(wait.getAsInt()).isEqualTo(7);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aConsoleMainThreadServesCalls(Kind kind) {
    Main.CONSOLE.run(
        () ->
            assertThat(kind.start(() -> TThread.synchronizeGet(() -> 7)).getAsInt()).isEqualTo(7));
  }

  @ParameterizedTest
  @EnumSource
  void elsewhereItIsAPlainWaitThatKeepsAnInterrupt(Kind kind) {
    IntSupplier wait = kind.start(() -> TThread.synchronizeGet(() -> 7));
    Thread.currentThread().interrupt();
    int result = wait.getAsInt();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result).isEqualTo(7);
  }

  @Test
  void anInterruptOfTheDispatchThreadNeitherEndsItNorIsLost() {
    AtomicReference<Thread> edt = new AtomicReference<>();
    AtomicBoolean flagInside = new AtomicBoolean(true);
    Main.onEdt(
        () -> {
          edt.set(Thread.currentThread());
          CompletableFuture<Boolean> inner = new CompletableFuture<>();
          EventQueue.invokeLater(
              () -> {
                flagInside.set(Thread.currentThread().isInterrupted());
                inner.complete(
                    Stream.of(new Throwable().getStackTrace())
                        .anyMatch(frame -> frame.getClassName().contains("WaitDispatchSupport")));
              });
          Thread.currentThread().interrupt();
          assertThat(Application.waitFor(inner)).as("dispatched by a secondary loop").isTrue();
          assertThat(Thread.interrupted()).isTrue();
        });
    assertThat(flagInside).isFalse();
    Main.onEdt(() -> assertThat(Thread.currentThread()).isSameAs(edt.get()));
  }

  @Test
  void aLoopThatAwtIsStoppingStillDispatchesEveryKindOfEvent() {
    List<String> seen = new CopyOnWriteArrayList<>();
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    Main.onEdt(
        () -> {
          EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
          JPanel panel = new JPanel();
          panel.addComponentListener(
              new ComponentAdapter() {
                @Override
                public void componentShown(ComponentEvent event) {
                  seen.add("shown");
                }
              });
          Thread.UncaughtExceptionHandler usual =
              Thread.currentThread().getUncaughtExceptionHandler();
          Thread.currentThread()
              .setUncaughtExceptionHandler((thread, failure) -> seen.add(failure.getMessage()));
          EventQueue.invokeLater(
              () -> {
                queue.postEvent(new ComponentEvent(panel, ComponentEvent.COMPONENT_SHOWN));
                EventQueue.invokeLater(
                    () -> {
                      throw new IllegalStateException("failed");
                    });
                EventQueue.invokeLater(() -> done.complete(true));
                Thread.currentThread().interrupt(); // As AWT does to stop its thread.
              });
          Application.waitFor(done);
          assertThat(Thread.interrupted()).isTrue();
          Thread.currentThread().setUncaughtExceptionHandler(usual);
        });
    assertThat(seen).containsExactly("shown", "failed");
  }

  @Test
  void failuresArriveAsDocumented() {
    IOException checked = new IOException("disk");
    RuntimeException unchecked = new IllegalStateException("bug");
    Main.EDT.run(
        () -> {
          assertThatThrownBy(
                  Kind.FUTURE.start(
                          () -> {
                            throw checked;
                          })
                      ::getAsInt)
              .isInstanceOf(CompletionException.class)
              .cause()
              .isSameAs(checked);
          assertThatThrownBy(
                  Kind.FUTURE.start(
                          () -> {
                            throw unchecked;
                          })
                      ::getAsInt)
              .isSameAs(unchecked);
          assertThatThrownBy(
                  Kind.TASK.start(
                          () -> {
                            throw unchecked;
                          })
                      ::getAsInt)
              .isInstanceOf(EAggregateException.class);
          CompletableFuture<Integer> never = new CompletableFuture<>();
          EventQueue.invokeLater(() -> never.cancel(false));
          assertThatThrownBy(() -> Application.waitFor(never))
              .isInstanceOf(CancellationException.class);
        });
  }

  @Test
  void aWaitInTheThreadsOwnOnTerminateIsRefused() {
    Worker worker = new Worker(self -> {});
    worker.setOnTerminate(
        thread -> {
          assertThatThrownBy(() -> Application.waitFor(thread)).isInstanceOf(EThread.class);
          order.add("refused");
        });
    worker.start();
    Main.EDT.run(() -> Application.waitFor(worker));
    assertThat(order).containsExactly("refused");
  }

  @ParameterizedTest
  @EnumSource
  void whatFinishedWorkHasQueuedRunsBeforeTheReturn(Main main) {
    main.run(
        () -> {
          ITask task = TTask.run(() -> TThread.queue(null, () -> order.add("call")));
          Await.until("it is done", () -> task.getStatus() == TTaskStatus.COMPLETED);
          Application.waitFor(task);
          assertThat(order).containsExactly("call");
        });
  }

  @Test
  void aTaskWithNoResultStillThrowsItsFailure() {
    IllegalStateException bug = new IllegalStateException();
    ITask task =
        TTask.run(
            () -> {
              throw bug;
            });
    assertThatThrownBy(() -> Application.waitFor(task))
        .isInstanceOf(EAggregateException.class)
        .cause()
        .isSameAs(bug);
  }
}
