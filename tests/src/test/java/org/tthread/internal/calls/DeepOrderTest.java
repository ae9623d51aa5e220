package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/** Which call a wait gets that is nested too deep to be given them all. */
class DeepOrderTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> ran = new CopyOnWriteArrayList<>();

  private Thread caller(String name) {
    return threads.startBlocked(name, () -> TThread.synchronize(null, () -> ran.add(name)));
  }

  private static void atDepth(int depth, Runnable body) {
    Nesting.run(depth == 1 ? body : () -> atDepth(depth - 1, body));
  }

  /** Serves one call, as a wait for these threads does that has lost its patience. */
  private static void serveOne(long limit, Thread... holders) {
    atDepth(
        Nesting.DEPTH,
        () -> {
          Await.until("its patience is over", () -> !Nesting.isPatient());
          Runnable call;
          try (var held = Calls.ThreadLock.guard()) {
            call = Nesting.take(limit, List.of(holders));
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
          long limit = Calls.SyncList.end();
          caller("late");
          serveOne(limit);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("queued", "late");
        });
  }

  @Test
  void norThoseOfItsOwnThread() {
    Main.CONSOLE.run(
        () -> {
          TThread.forceQueue(null, () -> ran.add("another's"));
          Thread holder =
              threads.startBlocked(
                  "holder",
                  () -> {
                    TThread.queue(null, () -> ran.add("its own"));
                    TThread.synchronize(null, () -> ran.add("synchronized"));
                  });
          serveOne(Long.MAX_VALUE, holder);
          serveOne(Long.MAX_VALUE, holder);
          Classes.checkSynchronize();
          assertThat(ran).containsExactly("its own", "synchronized", "another's");
        });
  }

  @ParameterizedTest
  @CsvSource({"32, 1", "64, 2", "192, 32"})
  void patienceDoublesWithDepth(int depth, long leastMs) {
    Main.CONSOLE.run(
        () ->
            atDepth(
                depth,
                () -> {
                  long start = System.nanoTime();
                  Await.until("its patience is over", () -> !Nesting.isPatient());
                  assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(leastMs * 1_000_000);
                }));
  }
}
