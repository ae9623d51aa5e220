package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Windows.ERROR_ALREADY_EXISTS;
import static org.tthread.windows.Windows.ERROR_INVALID_HANDLE;
import static org.tthread.windows.Windows.ERROR_INVALID_PARAMETER;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.STILL_ACTIVE;
import static org.tthread.windows.Windows.WAIT_FAILED;
import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.createSemaphore;
import static org.tthread.windows.Windows.getExitCodeProcess;
import static org.tthread.windows.Windows.getExitCodeThread;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.openProcess;
import static org.tthread.windows.Windows.releaseSemaphore;
import static org.tthread.windows.Windows.resetEvent;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.waitForMultipleObjects;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** Handles to threads and processes, and several handles to one object. */
class HandlesTest {
  @RegisterExtension final Threads threads = new Threads();

  private final Waitable go = createEvent(true, false);

  private Worker returning(int value) {
    return new Worker(
        self -> {
          Win32.take(go);
          self.setReturnValue(value);
        });
  }

  @Test
  void closingAThreadsHandleHarmsNeitherItNorItsWaitFor() {
    Worker worker = returning(7);
    worker.start();
    Waitable handle = worker.getHandle();
    assertThat(closeHandle(handle)).isTrue();
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> Win32.poll(handle) != WAIT_FAILED);
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> getExitCodeThread(handle).isPresent());
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> closeHandle(handle));
    threads.startBlocked("waiter", () -> assertThat(worker.waitFor()).isEqualTo(7));
    setEvent(go);
    threads.joinAll();
    worker.free();
    assertThat(worker.hooks).contains("execute", "destroy");
  }

  @Test
  void aThreadMayCloseItsOwnHandle() {
    Worker worker =
        Worker.started(self -> self.setReturnValue(closeHandle(self.getHandle()) ? 1 : 2));
    assertThat(worker.waitFor()).isOne();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -5, STILL_ACTIVE})
  void aThreadIsStillActiveUntilItEnds(int value) {
    Worker worker = returning(value);
    Waitable handle = worker.getHandle();
    assertThat(getExitCodeThread(handle)).hasValue(259);
    worker.start();
    assertThat(getExitCodeThread(handle)).hasValue(259);
    setEvent(go);
    Win32.take(handle);
    assertThat(getExitCodeThread(handle)).hasValue(value);
    assertThat(getExitCodeThread(handle)).hasValue(value);
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> getExitCodeProcess(handle).isPresent());
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> getExitCodeThread(go).isPresent());
    Win32.assertFails(ERROR_INVALID_HANDLE, () -> resetEvent(handle));
  }

  @Test
  void aThreadThatWasStartedExecutesEvenIfFreedAtOnce() {
    for (int i = 0; i < 200; i++) {
      Worker worker = new Worker(self -> {});
      assertThat(worker.isStarted()).isFalse();
      worker.start();
      assertThat(worker.isStarted()).isTrue();
      worker.free();
      assertThat(worker.hooks).contains("execute");
    }
  }

  static final class EndsWithItsInput {
    public static void main(String[] args) throws IOException {
      System.exit(System.in.read());
    }
  }

  @Test
  void aProcessIsSignalledWhenItEnds() throws Exception {
    Process process = Jvm.main(List.of(), EndsWithItsInput.class).start();
    try {
      Set<Thread> before = Thread.getAllStackTraces().keySet();
      Waitable handle = openProcess(process);
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(thread -> !before.contains(thread))
          .noneMatch(thread -> thread.getName().startsWith("TThread"));
      Waitable closed = openProcess(process);
      assertThat(closeHandle(closed)).isTrue();
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> getExitCodeProcess(closed).isPresent());
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> getExitCodeThread(handle).isPresent());
      Win32.assertFails(ERROR_INVALID_HANDLE, () -> setEvent(handle));
      assertThat(Win32.poll(handle)).isEqualTo(WAIT_TIMEOUT);
      assertThat(getExitCodeProcess(handle)).hasValue(STILL_ACTIVE);
      assertThat(handle.toString()).startsWith("the end of Process[pid=" + process.pid());

      threads.startBlocked(
          "waiter",
          () ->
              assertThat(waitForMultipleObjects(Win32.list(go, handle), false, INFINITE)).isOne());
      process.getOutputStream().write(42);
      process.getOutputStream().close();
      threads.joinAll();
      assertThat(getExitCodeProcess(handle)).hasValue(42);
      assertThat(Win32.poll(handle)).isEqualTo(WAIT_OBJECT_0);
      assertThat(Win32.poll(openProcess(process))).isEqualTo(WAIT_OBJECT_0);
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void theLocalPrefixChangesNothing() {
    Waitable plain = createEvent(false, false, "prefixed");
    Waitable local = createEvent(false, false, "Local\\prefixed");
    assertThat(getLastError()).isEqualTo(ERROR_ALREADY_EXISTS);
    Waitable global = createEvent(false, false, "Global\\prefixed");
    setEvent(local);
    assertThat(waitForMultipleObjects(Win32.list(global, plain), false, 0)).isOne();
    List.of(plain, local, global).forEach(Windows::closeHandle);
  }

  @Test
  void onlyAWaitForAnyTakesTwoHandlesToOneObject() {
    Waitable first = createSemaphore(0, 5, "twice");
    Waitable second = createSemaphore(0, 5, "twice");
    threads.startBlocked(
        "waiter",
        () ->
            assertThat(waitForMultipleObjects(Win32.list(go, second, first), false, INFINITE))
                .isOne());
    releaseSemaphore(first, 2);
    threads.joinAll();
    Win32.assertFails(
        ERROR_INVALID_PARAMETER,
        () -> waitForMultipleObjects(Win32.list(first, second), true, 0) != WAIT_FAILED);
    assertThat(releaseSemaphore(first, 1)).as("the count that the waits left").isOne();
    assertThat(waitForMultipleObjects(Win32.list(first, second, createEvent(true, true)), false, 0))
        .isZero();
    List.of(first, second).forEach(Windows::closeHandle);
  }
}
