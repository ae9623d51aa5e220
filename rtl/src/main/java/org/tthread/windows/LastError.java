package org.tthread.windows;

import org.jspecify.annotations.Nullable;

/** Each thread's last error. */
final class LastError {
  /** An Integer, so that a long-lived thread keeps no class of the library's alive. */
  private static final ThreadLocal<Integer> CODE =
      ThreadLocal.withInitial(() -> Windows.ERROR_SUCCESS);

  private LastError() {}

  static int get() {
    return CODE.get();
  }

  static void set(int code) {
    CODE.set(code);
  }

  /** Sets the error and returns the value that means failure. */
  static <T> T fail(int code, T result) {
    set(code);
    return result;
  }

  /** As {@link #fail}, where null means failure. */
  @SuppressWarnings("TypeParameterUnusedInFormals") // Null is of every type.
  static <T> @Nullable T failWithNull(int code) {
    set(code);
    return null;
  }
}
