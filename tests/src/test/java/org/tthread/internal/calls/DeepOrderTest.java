package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.ManualLoop;
import org.tthread.tests.support.Threads;

/** Which call a wait gets that is nested too deep to be given them all. */
class DeepOrderTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  private void caller(String name) {
    threads.startBlocked(name, () -> TThread.synchronize(null, () -> ran.add(name)));
  }

  private static void atDepth(int depth, Runnable body) {
    CallSingletons.QUEUE.nesting.run(depth == 1 ? body : () -> atDepth(depth - 1, body));
  }

  /** Releases one call, as a wait does that has lost its patience. */
  private static void serveOne(long limit) {
    atDepth(
        NestingLimit.DEPTH,
        () -> {
          Await.until("its patience is over", () -> !CallSingletons.QUEUE.nesting.isPostponing());
          Runnable call;
          try (var held = CallSingletons.QUEUE.ThreadLock.guard()) {
            call = CallSingletons.QUEUE.nesting.take(limit, List.of());
          }
          call.run();
        });
  }

  @Test
  void theOldestSynchronizedCallPassesTheQueuedCallsOfOthers() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(null, () -> ran.add("queued"));
          caller("first");
          caller("second");
          serveOne(Long.MAX_VALUE);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("first", "queued", "second");
        });
  }

  @Test
  void butNotFromBeyondTheEndOfTheDrain() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(null, () -> ran.add("queued"));
          long limit = CallSingletons.QUEUE.SyncList.end();
          caller("late");
          serveOne(limit);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("queued", "late");
        });
  }

  private void queue(String... names) {
    for (String name : names) {
      TThread.forceQueue(null, () -> ran.add(name));
    }
  }

  @Test
  void aDeepDrainWaitsOutItsPatienceAndThenRunsOneCall() {
    Main.CONSOLE.run(
        () -> {
          queue("a", "b");
          atDepth(
              NestingLimit.DEPTH,
              () -> assertThat(Classes.checkSynchronize(Await.PATIENCE)).isTrue());
          assertThat(ran).containsExactly("a");
        });
  }

  @Test
  void aWaitThatHasEndedCatchesUpOnlyOnAShallowMainThread() {
    Main.CONSOLE.run(
        () -> {
          Runnable catchUp =
              () -> {
                try (Wait wait = new Wait(new EventObject(true, true), Timeouts.FOREVER)) {
                  CallSingletons.RUNNER.drainAfter(wait);
                }
              };
          queue("a", "b");
          threads.run(catchUp::run);
          atDepth(
              NestingLimit.DEPTH,
              () -> {
                Await.until(
                    "its patience is over", () -> !CallSingletons.QUEUE.nesting.isPostponing());
                catchUp.run();
              });
          assertThat(ran).isEmpty();
          catchUp.run();
          assertThat(ran).containsExactly("a", "b");
        });
  }

  @Test
  void onTheLoopADeepTaskRunsOneCallAndPostsAnotherForTheRest() {
    threads.run(
        () -> {
          try (ManualLoop loop = new ManualLoop().install()) {
            Application.unhookSynchronizeWakeup();
            queue("a", "b", "c");
            Application.hookSynchronizeWakeup();
            atDepth(
                NestingLimit.DEPTH,
                () -> {
                  Await.until(
                      "its patience is over", () -> !CallSingletons.QUEUE.nesting.isPostponing());
                  loop.runOne();
                });
            assertThat(ran).containsExactly("a");
            assertThat(loop.tasks).hasSize(1);
          }
        });
  }
}
