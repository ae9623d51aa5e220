package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.setLastError;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.util.function.BooleanSupplier;
import org.tthread.kernel.Waitable;

/** Shorthands for the tests of this package. */
final class Win32 {
  private Win32() {}

  static Waitable[] list(Waitable... handles) {
    return handles;
  }

  static int poll(Waitable handle) {
    return waitForSingleObject(handle, 0);
  }

  static void take(Waitable handle) {
    assertThat(waitForSingleObject(handle, INFINITE)).isEqualTo(WAIT_OBJECT_0);
  }

  /** Asserts that a call reports failure, and sets this error. */
  static void assertFails(int error, BooleanSupplier succeeds) {
    setLastError(-1);
    assertThat(succeeds.getAsBoolean()).isFalse();
    assertThat(getLastError()).isEqualTo(error);
  }

  /** Runs a message loop until it is told to quit. */
  static void loop() {
    TMessage message = new TMessage();
    while (getMessage(message, null, 0, 0)) {
      dispatchMessage(message);
    }
  }
}
