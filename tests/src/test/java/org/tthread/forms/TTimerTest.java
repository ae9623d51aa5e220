package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.QS_TIMER;
import static org.tthread.windows.Messages.WM_TIMER;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.setEvent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.windows.TMessage;

class TTimerTest {
  @RegisterExtension final Threads threads = new Threads();

  private final TTimer timer = new TTimer();
  private final Waitable ticked = createEvent(false, false);
  private final AtomicInteger ticks = new AtomicInteger();

  @AfterEach
  void free() {
    timer.free();
  }

  private void start() {
    timer.setInterval(10);
    timer.setOnTimer(
        sender -> {
          if (sender == timer && Classes.isMainThread()) {
            ticks.incrementAndGet();
            setEvent(ticked);
          }
        });
  }

  /** A queue lasts as long as its thread, so a console gets a thread of its own. */
  private void runAs(Main main, Task task) {
    threads.run(() -> main.run(task));
  }

  @Test
  void itHasDelphisDefaultsAndRefusesMisuse() {
    assertThat(timer.isEnabled()).isTrue();
    assertThat(timer.getInterval()).isEqualTo(1000);
    assertThat(timer.getOnTimer()).isNull();
    assertThatIllegalArgumentException().isThrownBy(() -> timer.setInterval(-1));
    timer.close();
    timer.setEnabled(false);
    assertThatIllegalStateException().isThrownBy(() -> timer.setEnabled(true));
    assertThatIllegalStateException().isThrownBy(() -> timer.setInterval(5));
    assertThatIllegalStateException().isThrownBy(() -> timer.setOnTimer(sender -> {}));
  }

  @Test
  void theEdtGetsTicksUnasked() {
    Main.reset();
    start();
    Await.until("it ticks three times", () -> ticks.get() >= 3);
  }

  @Test
  void aConsoleGetsTicksOnlyInItsMessageLoop() {
    runAs(
        Main.CONSOLE,
        () -> {
          start();
          assertThat(msgWaitForMultipleObjects(null, false, Await.PATIENCE, QS_TIMER)).isZero();
          Classes.checkSynchronize();
          assertThat(ticks).hasValue(0);
          TMessage message = new TMessage();
          getMessage(message, null, 0, 0);
          dispatchMessage(message);
          assertThat(ticks).hasValue(1);
        });
  }

  @ParameterizedTest
  @CsvSource({"CONSOLE, false", "CONSOLE, true", "EDT, false", "EDT, true"})
  void eachWayToStopItDropsATickThatIsDue(Main main, boolean fromAWorker) {
    List<Task> stops =
        List.of(
            () -> timer.setEnabled(false),
            () -> timer.setInterval(0),
            () -> timer.setOnTimer(null),
            timer::free);
    runAs(
        main,
        () -> {
          for (Task stop : stops) {
            threads.run(
                () -> {
                  timer.setEnabled(true);
                  start();
                });
            Pump.until(ticked);
            Await.until(
                "a tick is due",
                () -> peekMessage(new TMessage(), null, WM_TIMER, WM_TIMER, PM_NOREMOVE));
            if (fromAWorker) {
              threads.run(stop);
            } else {
              stop.run();
            }
            ticks.set(0);
            Pump.pass(15);
            assertThat(ticks).hasValue(0);
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  void aNewIntervalTakesEffectAtOnce(Main main) {
    runAs(
        main,
        () -> {
          start();
          timer.setInterval(3_600_000);
          Pump.pass(15);
          assertThat(ticks).hasValue(0);
          timer.setInterval(10);
          Pump.until(ticked);
        });
  }

  @ParameterizedTest
  @EnumSource
  void aHandlerThatThrowsIsReportedAndMayStopItsTimer(Main main) {
    runAs(
        main,
        () -> {
          List<String> reported = new ArrayList<>();
          Application.setOnException(failure -> reported.add(failure.getMessage()));
          timer.setInterval(10);
          timer.setOnTimer(
              sender -> {
                if (ticks.incrementAndGet() == 2) {
                  sender.setEnabled(false);
                  setEvent(ticked);
                }
                throw new IllegalStateException("tick " + ticks);
              });
          Pump.until(ticked);
          Pump.pass(15);
          assertThat(reported).containsExactly("tick 1", "tick 2");
        });
  }

  @Test
  void ticksThatWereMissedInAStallDoNotCatchUp() {
    Main.CONSOLE.run(
        () -> {
          AtomicInteger count = new AtomicInteger();
          try (TTimer stalled = new TTimer()) {
            stalled.setInterval(20);
            stalled.setOnTimer(sender -> count.incrementAndGet());
            TThread.sleep(600);
            long start = System.nanoTime();
            Await.until(
                "it has ticked five times",
                () -> {
                  Application.processMessages();
                  return count.get() >= 5;
                });
            // One was due, and the next may follow at once. A slow machine only makes this longer.
            assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(3 * 20_000_000L);
          }
        });
  }

  @Test
  void aTimerThatIsEnabledAgainTicksAgain() {
    Main.reset();
    timer.setEnabled(false);
    start();
    assertThat(timer.isEnabled()).isFalse();
    assertThat(timer.getOnTimer()).isNotNull();
    timer.setEnabled(true);
    Await.until("it ticks", () -> ticks.get() > 0);
  }
}
