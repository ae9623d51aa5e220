package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.sendMessageTimeout;
import static org.tthread.windows.Windows.ERROR_INVALID_WINDOW_HANDLE;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.getLastError;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.internal.locks.AbstractSection;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.NoWatchdog;
import org.tthread.tests.support.Task;
import org.tthread.windows.HWND;

/**
 * What no wake-up announces is found by the watchdog, even for a waiter that has long been asleep.
 */
class UnannouncedTest extends DetectorFixture {
  private final TEvent end = new TEvent(true, false);

  private Thread longAsleep(Task wait) {
    Thread waiter = threads.startBlocked("waiter", wait);
    new NoWatchdog(waiter).close();
    return waiter;
  }

  @Test
  void theEndOfAConsolesMainThread() {
    threads.startBlocked(
        "main",
        () -> {
          Classes.initThreadSynchronization();
          end.waitFor();
        });
    longAsleep(
        () ->
            assertThatThrownBy(() -> TThread.synchronize(null, () -> {}))
                .hasMessageContaining("\"main\" has ended"));
    end.setEvent();
    assertNoAlarm();
  }

  @Test
  void theEndOfAReceiversThread() {
    AtomicReference<HWND> hwnd = new AtomicReference<>();
    threads.startBlocked(
        "receiver",
        () -> {
          hwnd.set(allocateHWnd(message -> {}));
          end.waitFor();
        });
    longAsleep(
        () -> {
          assertThat(sendMessageTimeout(hwnd.get(), WM_USER, 0, 0, 0, INFINITE)).isEmpty();
          assertThat(getLastError()).isEqualTo(ERROR_INVALID_WINDOW_HANDLE);
        });
    end.setEvent();
    assertNoAlarm();
  }

  @Test
  void aWakeUpThatTheApplicationHasDiscarded() {
    Main.onEdt(
        () -> {
          longAsleep(() -> TThread.synchronize(null, () -> {}));
          EventQueue queue = Toolkit.getDefaultToolkit().getSystemEventQueue();
          while (queue.peekEvent() != null) {
            queue.getNextEvent();
          }
        });
    assertNoAlarm();
  }

  @Test
  void aLeaveThatOverlookedItsWaiter() throws ReflectiveOperationException {
    first.enter();
    longAsleep(() -> first.guard().close());
    Field holds = AbstractSection.class.getDeclaredField("holds");
    holds.setAccessible(true);
    holds.setInt(first, 0);
    assertNoAlarm();
  }

  @Test
  void aReadersLeaveThatOverlookedTheWriter() throws ReflectiveOperationException {
    shared.beginRead();
    longAsleep(() -> shared.writeGuard().close());
    Object holder = shared;
    Field field = null;
    for (String name : List.of("core", "readers", "first", "owner")) {
      holder = field == null ? holder : field.get(holder);
      field = holder.getClass().getDeclaredField(name);
      field.setAccessible(true);
    }
    field.set(holder, null);
    assertNoAlarm();
  }
}
