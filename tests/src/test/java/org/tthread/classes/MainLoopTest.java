package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** What a toolkit's loop gets from the default methods. */
class MainLoopTest {
  private static class Bare implements MainLoop {
    final Queue<Runnable> tasks = new ArrayDeque<>();

    @Override
    public boolean isLoopThread() {
      return true;
    }

    @Override
    public Thread findLoopThread() {
      return Thread.currentThread();
    }

    @Override
    public void post(Runnable task) {
      tasks.add(task);
    }
  }

  @Test
  void aBareLoopMayBeBusyCannotNestLivesOnAndBeatsSwing() {
    MainLoop loop = new Bare();
    assertThat(loop.hasPendingTasks()).isTrue();
    assertThat(loop.runNestedLoop(new CompletableFuture<>())).isFalse();
    assertThat(loop.hasLoopEnded()).isFalse();
    assertThat(loop.isFallback()).isFalse();
  }

  @Test
  void aLoopThatNestsDispatchesWhatIsPendingAndNoMore() {
    MainLoop loop =
        new Bare() {
          @Override
          public boolean runNestedLoop(CompletionStage<?> until) {
            while (!until.toCompletableFuture().isDone()) {
              tasks.remove().run();
            }
            return true;
          }
        };
    List<String> ran = new ArrayList<>();
    loop.post(
        () -> {
          ran.add("pending");
          loop.post(() -> ran.add("later"));
        });
    loop.dispatchPendingEvents();
    assertThat(ran).containsExactly("pending");
  }
}
