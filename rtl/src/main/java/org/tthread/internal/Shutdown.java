package org.tthread.internal;

/** Recognizes a thread that is inside {@link System#exit}, from which it will never return. */
public final class Shutdown {
  private static final Thread NO_HOOK = new Thread(null, null, "never started", 0, false);

  private Shutdown() {}

  /** Whether {@code thread} is ending the JVM. Cheap for as long as no thread is. */
  public static boolean isExiting(Thread thread) {
    if (!hasBegun()) {
      return false;
    }
    for (StackTraceElement frame : thread.getStackTrace()) {
      if (frame.getClassName().equals("java.lang.Shutdown")) {
        return true;
      }
    }
    return false;
  }

  /** Whether the JVM is ending. Asks without a hook, which would pin the class loader. */
  public static boolean hasBegun() {
    try {
      Runtime.getRuntime().removeShutdownHook(NO_HOOK);
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }
}
