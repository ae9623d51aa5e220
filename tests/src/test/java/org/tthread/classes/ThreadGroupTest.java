package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Worker;

class ThreadGroupTest {
  private final TThreadGroup group = new TThreadGroup();

  private static Worker running(Worker.Body body) {
    Worker worker = Worker.started(body);
    Await.until("it runs", () -> worker.hooks.contains("execute"));
    return worker;
  }

  private static Worker untilTerminated() {
    return running(self -> Await.until("it is told", self::isTerminated));
  }

  @ParameterizedTest
  @EnumSource
  void freeTellsAllBeforeItWaitsForAny(Main main) {
    List<Worker> workers = new CopyOnWriteArrayList<>();
    main.run(
        () -> {
          for (int i = 0; i < 3; i++) {
            workers.add(
                group.add(
                    running(
                        self -> {
                          Await.until(
                              "all are told",
                              () ->
                                  self.isTerminated()
                                      && workers.stream().allMatch(Worker::isTerminated));
                          self.synchronize(() -> {});
                        })));
          }
          group.free();
          group.close();
        });
    for (Worker worker : workers) {
      assertThat(worker.getFatalException()).isNull();
      assertThat(worker.hooks).containsExactly("execute", "terminatedSet", "destroy");
    }
  }

  @Test
  void noQueuedCallRunsAfterFreeEvenOfAThreadThatNobodyHolds() {
    AtomicInteger ran = new AtomicInteger();
    Main.CONSOLE.run(
        () -> {
          CountDownLatch queued = new CountDownLatch(1);
          group.add(
              Worker.started(
                  self -> {
                    self.queue(ran::incrementAndGet);
                    queued.countDown();
                  }));
          Await.open(queued);
          System.gc();
          group.free();
          int before = ran.get();
          assertThat(Classes.checkSynchronize()).isFalse();
          assertThat(ran).hasValue(before);
        });
  }

  @Test
  void aThreadThatHasEndedIsForgotten() {
    WeakReference<Worker> ended = new WeakReference<>(group.add(Worker.started(self -> {})));
    group.waitFor();
    Await.until(
        "it is collected",
        () -> {
          System.gc();
          return ended.refersTo(null);
        });
  }

  @Test
  void oneAddedAfterFreeIsStoppedAtOnce() {
    group.free();
    assertThat(group.add(untilTerminated()).hooks)
        .containsExactly("execute", "terminatedSet", "destroy");
    Worker unstarted = group.add(new Worker(self -> {}));
    unstarted.start();
    unstarted.waitFor();
    assertThat(unstarted.hooks).containsExactly("terminatedSet");
  }

  @Test
  void waitForCoversThoseAddedMeanwhileAndSkipsTheUnstarted() {
    AtomicReference<Worker> second = new AtomicReference<>();
    group.add(new Worker(self -> {}));
    Main.CONSOLE.run(
        () -> {
          group.add(
              Worker.started(
                  self ->
                      self.synchronize(
                          () ->
                              second.set(
                                  group.add(Worker.started(next -> next.synchronize(() -> {})))))));
          group.waitFor();
          assertThat(second.get().isFinished()).isTrue();
        });
  }

  @Test
  void terminateAndInterruptReachesAll() {
    Worker first = group.add(running(self -> new CountDownLatch(1).await()));
    Worker second = group.add(running(self -> new CountDownLatch(1).await()));
    group.terminateAndInterrupt();
    group.waitFor();
    assertThat(List.of(first, second))
        .allMatch(worker -> worker.getFatalException() instanceof InterruptedException);
  }

  @Test
  void aMemberMayFreeTheGroupInItsOnTerminate() {
    Worker other = group.add(untilTerminated());
    Worker last = group.add(new Worker(self -> {}));
    last.setOnTerminate(
        thread -> {
          group.free();
          last.hooks.add("freed");
        });
    last.start();
    last.waitFor();
    assertThat(last.hooks).endsWith("freed", "destroy");
    assertThat(other.hooks).contains("destroy");
  }

  @Test
  void aMemberWhoseCallFreesTheGroupFreesItselfAtItsEnd() {
    Worker member =
        group.add(
            new Worker(
                self -> {
                  // The group is freed a level further in, as by an event in a modal dialog.
                  self.synchronize(
                      () -> Worker.started(other -> other.synchronize(group::free)).waitFor());
                  self.hooks.add("told: " + self.isTerminated());
                }));
    member.start();
    member.waitFor();
    assertThat(member.hooks).endsWith("told: true", "destroy");
  }

  @Test
  void aThreadThatWasFreedUnstartedSaysSoWhenItIsStarted() {
    Worker member = group.add(new Worker(self -> {}));
    group.free();
    assertThatThrownBy(member::start).hasMessageContaining("it has been freed");
  }

  @Test
  void aFailingHookDoesNotSpareTheOthers() {
    Worker other = group.add(untilTerminated());
    Worker failing =
        group.add(
            new Worker(self -> {}) {
              @Override
              protected void terminatedSet() {
                throw new IllegalStateException("hook");
              }
            });
    assertThatThrownBy(group::free).hasMessage("hook");
    assertThat(other.hooks).contains("destroy");
    assertThat(failing.hooks).containsExactly("destroy");
  }

  @Test
  void terminateTellsAllAndCloseFreesThem() {
    List<Worker> workers = List.of(group.add(untilTerminated()), group.add(untilTerminated()));
    try (group) {
      group.terminate();
      assertThat(workers)
          .allSatisfy(w -> assertThat(w.hooks).containsExactly("execute", "terminatedSet"));
    }
    assertThat(workers).allSatisfy(w -> assertThat(w.hooks).endsWith("destroy"));
  }

  @Test
  void everyFailureIsThrownWithTheFirst() {
    List<Worker> members = new ArrayList<>();
    for (String name : List.of("a", "b")) {
      members.add(
          new Worker(self -> {}) {
            @Override
            protected void terminatedSet() {
              throw new IllegalStateException(name);
            }
          });
    }
    members.forEach(group::add);
    Throwable first = catchThrowable(group::terminate);
    assertThat(Stream.concat(Stream.of(first), Stream.of(first.getSuppressed())))
        .extracting(Throwable::getMessage)
        .containsExactlyInAnyOrder("a", "b");
    assertThat(members).allMatch(Worker::isTerminated);
  }

  @Test
  void aMemberThatFreesTheGroupLosesItsQueuedCallsAtOnce() {
    AtomicInteger ran = new AtomicInteger();
    Main.CONSOLE.run(
        () -> {
          Worker member =
              group.add(
                  new Worker(
                      self -> {
                        self.queue(ran::incrementAndGet);
                        group.free();
                        self.setReturnValue(Classes.getBacklog());
                      }));
          member.start();
          Await.until("it has ended", member::isFinished);
          assertThat(member.waitFor()).isZero();
          assertThat(ran).hasValue(0);
        });
  }

  @Test
  void aStandInIsRefused() {
    assertThatThrownBy(() -> group.add(TThread.current())).isInstanceOf(EThread.class);
  }
}
