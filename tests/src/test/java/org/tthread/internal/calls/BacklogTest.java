package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** What happens at the backlog's limit. */
class BacklogTest {
  @RegisterExtension final Threads threads = new Threads();
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  private Runnable note(String name) {
    return () -> ran.add(name);
  }

  @Test
  void theLimitMustBePositive() {
    assertThatThrownBy(() -> Classes.setBacklogLimit(0))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void theMainThreadIsRefusedAtOnce(Main main) {
    main.run(
        () -> {
          fill();
          assertFull(() -> TThread.forceQueue(null, note("refused")));
          assertFull(() -> TThread.forceQueue(null, note("refused"), 1));
          TThread.queueLatest(null, "key", note("replaced"));
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("replaced");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aWorkerWaitsForRoom(Main main) {
    main.run(
        () -> {
          fill();
          assertThat(threads.call(() -> TThread.trySynchronize(note("late"), 5))).isFalse();
          Thread worker = threads.startBlocked("worker", () -> TThread.queue(null, note("worker")));
          assertThat(Classes.getBacklog()).isOne();
          Classes.checkSynchronize();
          threads.join(worker);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("filler", "worker");
        });
  }

  @ParameterizedTest
  @CsvSource({"8, 1, 4", "10000, 1, 1024", "10000, 2, 2048"})
  void sendersAreWokenOnceThereIsRoomForABatchEach(int limit, int senders, int room) {
    Main.CONSOLE.run(
        () -> {
          Classes.setBacklogLimit(limit);
          List<EventObject> awaited = new ArrayList<>();
          List<Boolean> woken = new ArrayList<>();
          for (int i = 0; i < limit; i++) {
            TThread.forceQueue(null, () -> woken.add(awaited.get(0).isSet()));
          }
          for (int i = 0; i < senders; i++) {
            Thread sender = threads.start("sender", () -> TThread.queue(null, () -> {}));
            Await.until(
                "it waits",
                () -> LockSupport.getBlocker(sender) instanceof EventObject on && awaited.add(on));
          }
          // Keeps a sender from finding the room at one of its own looks.
          try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
            Classes.checkSynchronize();
          }
          assertThat(woken.indexOf(true) + 1).isEqualTo(room);
          threads.joinAll();
        });
  }

  @Test
  void aDelayedCallTakesUpAPlaceUntilItIsRemoved() {
    Main.CONSOLE.run(
        () -> {
          Classes.setBacklogLimit(2);
          assertThat(Classes.getBacklogLimit()).isEqualTo(2);
          Runnable late = note("late");
          TThread.forceQueue(null, note("now"));
          TThread.forceQueue(null, late, Duration.ofDays(1));
          assertFull(() -> TThread.forceQueue(null, note("refused"), 1));
          TThread.removeQueuedEvents(late);
          TThread.forceQueue(null, note("accepted"), 1);
          Await.until("it is pending", () -> Classes.getBacklog() == 2);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("now", "accepted");
        });
  }

  @Test
  void aThreadsOnTerminateNeedsNoRoom() {
    Main.CONSOLE.run(
        () -> {
          fill();
          Worker worker = new Worker(self -> {});
          worker.setOnTerminate(thread -> ran.add("ended"));
          worker.start();
          Await.until("it is pending", () -> Classes.getBacklog() == 2);
          worker.waitFor();
          assertThat(ran).containsExactly("filler", "ended");
        });
  }

  @Test
  void aKeyedCallThatHasWaitedForRoomStillReplacesItsLike() {
    Main.CONSOLE.run(
        () -> {
          fill();
          Thread worker =
              threads.startBlocked("worker", () -> TThread.queueLatest(null, "other", note("new")));
          try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
            Classes.setBacklogLimit(10);
            TThread.queueLatest(null, "other", note("old"));
          }
          threads.join(worker);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("filler", "new");
        });
  }

  @Test
  void manyWorkersPassThroughASmallBacklog() {
    Classes.setBacklogLimit(8);
    AtomicInteger served = new AtomicInteger();
    for (int t = 0; t < 4; t++) {
      threads.start(
          "sender " + t,
          () -> {
            for (int i = 0; i < 500; i++) {
              TThread.queue(null, served::incrementAndGet);
              assertThat(Classes.getBacklog()).isLessThanOrEqualTo(8);
            }
          });
    }
    threads.joinAll();
    assertThat(TThread.synchronizeGet(served::get)).isEqualTo(2000);
  }

  @Test
  void aWorkerGivesUpOnAStalledMainThread() {
    Main.CONSOLE.run(
        () -> {
          fill();
          threads.run(() -> assertFull(() -> TThread.queue(null, note("refused"))));
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("filler");
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void doneReleasesAWorkerThatWaitsForRoom(Main main) {
    main.run(
        () -> {
          fill();
          Thread worker =
              threads.startBlocked(
                  "worker",
                  () ->
                      assertThatThrownBy(() -> TThread.queue(null, note("refused")))
                          .hasMessageContaining("is gone"));
          Classes.doneThreadSynchronization();
          threads.join(worker);
        });
  }

  private void fill() {
    Classes.setBacklogLimit(1);
    TThread.queueLatest(null, "key", note("filler"));
  }

  private static void assertFull(Runnable call) {
    assertThatThrownBy(call::run).isInstanceOf(EThread.class).hasMessageContaining("backlog");
  }

  @Test
  void aPlaceThatIsKeptForAWaitingWorkerIsOpenToTheMainThread() {
    Main.CONSOLE.run(
        () -> {
          Classes.setBacklogLimit(1);
          Runnable call = () -> {};
          TThread.forceQueue(null, call);
          threads.startBlocked("worker", () -> TThread.queue(null, () -> {}));
          try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
            TThread.removeQueuedEvents(call);
            TThread.forceQueue(null, call);
          }
          assertThat(Classes.getBacklog()).isOne();
          Classes.checkSynchronize();
          threads.joinAll();
        });
  }
}
