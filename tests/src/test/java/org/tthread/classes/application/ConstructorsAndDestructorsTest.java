package org.tthread.classes.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.classes.TThreadGroup;
import org.tthread.forms.Application;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class ConstructorsAndDestructorsTest {
  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> seen = new CopyOnWriteArrayList<>();

  /** Its destructor is Pascal's usual one. */
  private class Sleeper extends TThread {
    final TEvent wake = new TEvent(false, false);
    final CountDownLatch running = new CountDownLatch(1);

    Sleeper() {
      super(true);
    }

    @Override
    protected void execute() {
      running.countDown();
      while (!isTerminated()) {
        wake.waitFor();
      }
      seen.add("executed");
    }

    @Override
    protected void beforeFree() {
      seen.add("beforeFree " + isTerminated());
      terminate();
      wake.setEvent();
      waitFor();
      free();
    }

    @Override
    protected void destroy() {
      seen.add("destroy");
    }
  }

  @Test
  void beforeFreeRunsOnceAndFirstAndMayStopTheThreadItself() {
    Sleeper sleeper = new Sleeper();
    sleeper.start();
    sleeper.free();
    sleeper.free();
    assertThat(seen).containsExactly("beforeFree false", "executed", "destroy");
  }

  @ParameterizedTest
  @ValueSource(strings = {"itself", "group", "window"})
  void beforeFreeRunsHoweverTheThreadIsFreed(String by) {
    Sleeper sleeper = new Sleeper();
    sleeper.setFreeOnTerminate(by.equals("itself"));
    TThreadGroup group = new TThreadGroup();
    group.add(sleeper).start();
    switch (by) {
      case "group" -> group.free();
      case "window" -> group.freeWhenEnded(Runnable::run);
      default -> {
        sleeper.terminate();
        sleeper.wake.setEvent();
      }
    }
    Await.until("it is destroyed", () -> seen.contains("destroy"));
    assertThat(seen)
        .containsExactlyInAnyOrder("beforeFree true", "executed", "destroy")
        .endsWith("destroy");
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void aSecondFreeWaitsForTheFirstsHookWhichMayThrow() {
    TEvent drained = new TEvent(true, false);
    Worker worker =
        new Worker(self -> self.sleepUnlessTerminated(Waitable.INFINITE)) {
          @Override
          protected void beforeFree() {
            drained.waitFor();
            throw new IllegalStateException("hook");
          }
        };
    worker.start();
    threads.startBlocked("first", () -> assertThatThrownBy(worker::free).hasMessage("hook"));
    threads.startBlocked("second", worker::free);
    assertThat(worker.isTerminated()).isFalse();
    drained.setEvent();
    threads.joinAll();
    assertThat(worker.hooks).containsOnlyOnce("destroy");
  }

  @Test
  void twoThreadsMayTerminateEachOtherAndThemselvesInTheirHooks() {
    TThread[] pair = new TThread[2];
    Arrays.setAll(
        pair,
        i ->
            new Worker(self -> {}) {
              @Override
              protected void terminatedSet() {
                seen.add("hook " + i);
                terminate();
                pair[1 - i].terminate();
              }
            });
    pair[0].terminate();
    pair[0].terminate();
    assertThat(seen).containsExactly("hook 0", "hook 1", "hook 0", "hook 1");
  }

  @Test
  void aThreadThatHasBeenStartedRunsExecuteEvenIfItIsFreedAtOnce() {
    for (int round = 0; round < 100; round++) {
      Worker worker = Worker.started(self -> {});
      worker.free();
      assertThat(worker.hooks).contains("execute");
    }
  }

  @Test
  void aConstructorThatStartsItsThreadAndThrowsLeavesNoneRunning() {
    AtomicReference<TThread> made = new AtomicReference<>();
    AtomicReference<TThread> other = new AtomicReference<>();
    class Failing extends Sleeper {
      Failing() {
        made.set(this);
        other.set(Worker.started(self -> self.sleepUnlessTerminated(Waitable.INFINITE)));
        resume();
        Await.open(running);
        throw new NumberFormatException("eighty");
      }
    }
    assertThatThrownBy(() -> TThread.create(Failing::new))
        .isInstanceOf(NumberFormatException.class);
    assertThat(made.get().isFinished()).isTrue();
    assertThat(seen).containsExactly("beforeFree false", "executed");
    assertThat(other.get().isTerminated()).as("a thread that was made whole").isFalse();
    other.get().free();
  }

  private abstract static class Base extends TThread {
    final CountDownLatch up = new CountDownLatch(1);

    Base(boolean waits) {
      super(true);
      resume();
      if (waits) {
        Await.open(up);
      }
    }
  }

  @Test
  void aThreadThatABaseConstructorStartsSeesTheSubclasssFields() {
    class Loader extends Base {
      final List<String> files;

      Loader() {
        super(false);
        sleep(20);
        files = List.of("a");
      }

      @Override
      protected void execute() {
        setReturnValue(files.size());
      }
    }
    assertThat(TThread.create(Loader::new).waitFor()).isOne();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eitherConstructorMayWaitForTheThreadAndTheBasesIsWarnedOf(boolean baseWaits) {
    class Server extends Base {
      final String name;

      Server() {
        super(baseWaits);
        name = "server";
        Await.open(up);
      }

      @Override
      protected void execute() {
        up.countDown();
      }
    }
    assertThat(TThread.create(Server::new).name).isEqualTo("server");
    if (baseWaits) {
      Await.until(
          "it is warned of",
          () -> logs.warnings().stream().anyMatch(line -> line.contains("may see fields unset")));
    }
  }

  @Test
  void asyncCallsWaitAndAreRemovedByOwnerAlone() {
    Main.CONSOLE.run(
        () -> {
          Classes.setWakeMainThread(tag -> assertThat(tag).isNull());
          Object form = new Object();
          Worker worker =
              Worker.started(self -> Application.queueAsyncCall(self, () -> seen.add("worker's")));
          worker.getHandle().waitFor();
          worker.free();
          Application.queueAsyncCall(form, () -> seen.add("form's"));
          Application.removeAsyncCalls(form);
          Classes.checkSynchronize();
        });
    assertThat(seen).containsExactly("worker's");
  }
}
