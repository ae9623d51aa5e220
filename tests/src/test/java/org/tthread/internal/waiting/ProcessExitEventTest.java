package org.tthread.internal.waiting;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;
import org.tthread.windows.Windows;

class ProcessExitEventTest {
  @RegisterExtension final Threads threads = new Threads();

  private volatile boolean alive = true;

  /** Its end is never announced, as when the common pool is busy. */
  private final class Silent extends Process {
    @Override
    public CompletableFuture<Process> onExit() {
      return new CompletableFuture<>();
    }

    @Override
    public boolean isAlive() {
      return alive;
    }

    @Override
    public int exitValue() {
      return 0;
    }

    @Override
    public int waitFor() {
      throw new UnsupportedOperationException();
    }

    @Override
    public void destroy() {}

    @Override
    public OutputStream getOutputStream() {
      return OutputStream.nullOutputStream();
    }

    @Override
    public InputStream getInputStream() {
      return InputStream.nullInputStream();
    }

    @Override
    public InputStream getErrorStream() {
      return InputStream.nullInputStream();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWaiterFindsOutForItself(boolean amongOthers) {
    Waitable process = Windows.openProcess(new Silent());
    Waitable[] handles =
        amongOthers
            ? new Waitable[] {process, Windows.createEvent(true, false)}
            : new Waitable[] {process};
    Thread waiter =
        threads.startBlocked(
            "waiter",
            () ->
                assertThat(Windows.waitForMultipleObjects(handles, false, Waitable.INFINITE))
                    .isZero());
    Await.until(
        "its wait is a long one",
        () -> Watchdog.get().newReader(true).blockerOf(ThreadIds.of(waiter)) != null);
    alive = false;
  }
}
