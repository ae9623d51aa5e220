package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_ALLEVENTS;
import static org.tthread.windows.Messages.QS_POSTMESSAGE;
import static org.tthread.windows.Messages.QS_TIMER;
import static org.tthread.windows.Messages.WM_QUIT;
import static org.tthread.windows.Messages.WM_TIMER;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Messages.killTimer;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.postQuitMessage;
import static org.tthread.windows.Messages.setTimer;
import static org.tthread.windows.Windows.ERROR_ACCESS_DENIED;
import static org.tthread.windows.Windows.ERROR_INVALID_HANDLE;
import static org.tthread.windows.Windows.ERROR_INVALID_PARAMETER;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** The rules seen under Wine 8.0, and Microsoft's where its documentation differs. */
class SetTimerTest {
  private static final long NEVER = 3_600_000;

  @RegisterExtension final Threads threads = new Threads();

  private final List<String> seen = new ArrayList<>();
  private final TMessage taken = new TMessage();

  /** A queue lasts as long as its thread, so each test has a thread of its own. */
  private void withWindow(Consumer<HWND> test) {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(message -> seen.add("window " + message.wParam));
          test.accept(hwnd);
          deallocateHWnd(hwnd);
        });
  }

  private void awaitDue(HWND hwnd) {
    Await.until("a tick is due", () -> peekMessage(taken, hwnd, WM_TIMER, WM_TIMER, PM_NOREMOVE));
  }

  /** Timers fall due in order, so afterwards every earlier one has. */
  private void pass(long ms) {
    HWND clock = allocateHWnd(message -> {});
    setTimer(clock, 1, ms);
    awaitDue(clock);
    deallocateHWnd(clock);
  }

  private boolean take() {
    return peekMessage(taken, null, 0, 0, PM_REMOVE);
  }

  private long nextId() {
    assertThat(getMessage(taken, null, 0, 0)).isTrue();
    assertThat(taken.msg).isEqualTo(WM_TIMER);
    return taken.wParam;
  }

  @ParameterizedTest
  @CsvSource({"7, 7", "0, 1"})
  void aTickCarriesItsId(long id, long returned) {
    withWindow(
        hwnd -> {
          assertThat(setTimer(hwnd, id, 10)).isEqualTo(returned);
          assertThat(nextId()).isEqualTo(id);
          assertThat(taken.msg).isEqualTo(275);
          assertThat(taken.hwnd).isSameAs(hwnd);
          assertThat(taken.lParam).isZero();
          dispatchMessage(taken);
          assertThat(seen).containsExactly("window " + id);
          assertThat(killTimer(hwnd, id)).isTrue();
          Win32.assertFails(ERROR_INVALID_PARAMETER, () -> killTimer(hwnd, id));
        });
  }

  @Test
  void unreadPeriodsGiveOneTick() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          pass(60);
          long start = System.nanoTime();
          long ticks = 0;
          while (take()) {
            ticks++;
          }
          long periodsBegunMeanwhile = (System.nanoTime() - start) / 10_000_000 + 1;
          assertThat(ticks).isBetween(1L, 1 + periodsBegunMeanwhile);
        });
  }

  @Test
  void aTickComesAfterLaterPostsAndTheQuitUnlessItIsAskedFor() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          awaitDue(hwnd);
          postMessage(hwnd, WM_USER, 0, 0);
          assertThat(peekMessage(taken, null, WM_TIMER, WM_TIMER, PM_NOREMOVE)).isTrue();
          assertThat(taken.msg).isEqualTo(WM_TIMER);
          postQuitMessage(0);
          for (int expected : List.of(WM_USER, WM_QUIT, WM_TIMER)) {
            assertThat(take()).isTrue();
            assertThat(taken.msg).isEqualTo(expected);
          }
        });
  }

  @Test
  void theTimerThatWasDueFirstComesFirst() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, NEVER);
          setTimer(hwnd, 2, 10);
          setTimer(hwnd, 1, 11);
          pass(12);
          assertThat(List.of(nextId(), nextId())).containsExactly(2L, 1L);
        });
  }

  @ParameterizedTest
  @CsvSource({"0, 10", "1, 10", "10, 10", "20, 20"})
  void ticksAreNeverEarly(long periodMs, long effectiveMs) {
    withWindow(
        hwnd -> {
          long start = System.nanoTime();
          setTimer(hwnd, 1, periodMs);
          for (int i = 1; i <= 3; i++) {
            nextId();
            assertThat(System.nanoTime() - start)
                .isGreaterThanOrEqualTo(i * effectiveMs * 1_000_000);
          }
        });
  }

  @Test
  void aHugePeriodDoesNotFireAndANegativeOneIsRefused() {
    withWindow(
        hwnd -> {
          for (long period : new long[] {0xFFFF_FFFFL, -1, Long.MAX_VALUE}) {
            assertThat(setTimer(hwnd, 1, period)).isOne();
            pass(10);
            assertThat(take()).isFalse();
          }
          assertThatIllegalArgumentException().isThrownBy(() -> setTimer(hwnd, 1, -2));
        });
  }

  @Test
  void aLateReadKeepsThePhase() {
    // A timer that began afresh at the read would always lose to one set just before. One that
    // keeps its phase loses only if a period ends between the two calls.
    withWindow(
        hwnd ->
            Await.until(
                "the late timer comes first",
                () -> {
                  killTimer(hwnd, 2);
                  setTimer(hwnd, 1, 20);
                  pass(30);
                  setTimer(hwnd, 2, 20);
                  assertThat(nextId()).isOne();
                  return nextId() == 1;
                }));
  }

  @Test
  void settingAnIdAgainReplacesTheTimerAndDropsItsTick() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          awaitDue(hwnd);
          setTimer(hwnd, 1, NEVER);
          pass(15);
          assertThat(take()).isFalse();
          long start = System.nanoTime();
          setTimer(hwnd, 1, 20);
          nextId();
          assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(20_000_000);
          assertThat(killTimer(hwnd, 1)).isTrue();
          assertThat(killTimer(hwnd, 1)).isFalse();
        });
  }

  @Test
  void killingDropsATickThatHasBeenSeen() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          awaitDue(hwnd);
          killTimer(hwnd, 1);
          pass(15);
          assertThat(take()).isFalse();
        });
  }

  @Test
  void withoutAWindowOnlyAnIdInUseIsKept() {
    threads.run(
        () -> {
          long first = setTimer(null, 5, NEVER);
          long second = setTimer(null, 5, NEVER);
          assertThat(List.of(0L, 5L, first, second)).doesNotHaveDuplicates();
          assertThat(setTimer(null, first, 10)).isEqualTo(first);
          assertThat(nextId()).isEqualTo(first);
          assertThat(taken.hwnd).isNull();
          assertThat(
                  List.of(killTimer(null, first), killTimer(null, second), killTimer(null, first)))
              .containsExactly(true, true, false);
        });
  }

  @Test
  void aProcedureRunsOnDispatchInPlaceOfTheWindow() {
    withWindow(
        hwnd -> {
          assertThat(setTimer(hwnd, 3, 10, message -> seen.add("procedure " + message.wParam)))
              .isEqualTo(3);
          nextId();
          assertThat(seen).isEmpty();
          dispatchMessage(taken);
          postMessage(hwnd, WM_TIMER, 4, 0);
          nextId();
          dispatchMessage(taken);
          assertThat(seen).containsExactly("procedure 3", "window 4");
        });
  }

  @Test
  void aTickWakesAWaitForTimersUntilItHasBeenSeen() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          assertThat(msgWaitForMultipleObjects(null, false, INFINITE, QS_TIMER)).isZero();
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_ALLEVENTS)).isZero();
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_POSTMESSAGE))
              .isEqualTo(WAIT_TIMEOUT);
          awaitDue(hwnd);
          assertThat(msgWaitForMultipleObjects(null, false, 0, QS_TIMER)).isEqualTo(WAIT_TIMEOUT);
        });
  }

  @Test
  void destroyingAWindowEndsItsTimers() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          assertThat(msgWaitForMultipleObjects(null, false, INFINITE, QS_TIMER)).isZero();
          setTimer(hwnd, 2, 10);
          deallocateHWnd(hwnd);
          assertThat(msgWaitForMultipleObjects(null, false, 30, QS_TIMER)).isEqualTo(WAIT_TIMEOUT);
          assertThat(take()).isFalse();
          Win32.assertFails(ERROR_INVALID_HANDLE, () -> setTimer(hwnd, 1, 10) != 0);
          Win32.assertFails(ERROR_INVALID_HANDLE, () -> killTimer(hwnd, 1));
        });
  }

  @Test
  void onlyTheWindowsThreadMaySetOrKillItsTimers() {
    withWindow(
        hwnd -> {
          setTimer(hwnd, 1, 10);
          threads.run(
              () -> {
                Win32.assertFails(ERROR_ACCESS_DENIED, () -> setTimer(hwnd, 1, NEVER) != 0);
                Win32.assertFails(ERROR_ACCESS_DENIED, () -> killTimer(hwnd, 1));
              });
          assertThat(nextId()).isOne();
        });
  }
}
