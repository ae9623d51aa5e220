package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;

/** The main thread waits for work that synchronizes. */
class MainThreadWaitTest {
  private int calls;

  private void synchronize() {
    TThread.synchronize(
        null,
        () -> {
          assertThat(Classes.isMainThread()).isTrue();
          calls++;
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void forTasks(Main main) {
    main.run(
        () -> {
          TTask.run(this::synchronize).waitFor();
          assertThat(TTask.run(this::synchronize).waitFor(Await.PATIENCE)).isTrue();
          TTask.waitForAll(TTask.run(this::synchronize), TTask.run(this::synchronize));
          assertThat(TTask.waitForAny(TTask.create(() -> {}), TTask.run(this::synchronize)))
              .isOne();
          TParallel.join(this::synchronize, this::synchronize).waitFor();
          try (TThreadPool pool = new TThreadPool()) {
            pool.queueWorkItem(this::synchronize);
          }
          assertThat(calls).isEqualTo(8);
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void forNestedLoops(Main main) {
    main.run(
        () -> {
          TParallel.forRange(1, 10, i -> TParallel.forRange(1, 10, j -> synchronize()));
          assertThat(calls).isEqualTo(100);
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void forALoopInsideASynchronizedCall(Main main) {
    main.run(
        () -> {
          TParallel.forRange(
              1,
              4,
              i -> TThread.synchronize(null, () -> TParallel.forRange(1, 5, j -> synchronize())));
          assertThat(calls).isEqualTo(20);
        });
  }
}
