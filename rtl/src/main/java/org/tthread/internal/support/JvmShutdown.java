package org.tthread.internal.support;

/** The end of the JVM: whether it has begun, which thread began it, and what must come first. */
public final class JvmShutdown {
  private static final Thread NO_HOOK = new Thread(null, null, "never started", 0, false);

  private JvmShutdown() {}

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

  /** Has a task run if the JVM ends. Returns what cancels that, and so frees the class loader. */
  public static Runnable beforeExit(Runnable task) {
    Thread hook = new Thread(null, task, "TThread exit", 0, false);
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException e) {
      return () -> {};
    }
    return () -> remove(hook);
  }

  /** Whether the JVM is ending. Asks without a hook, which would pin the class loader. */
  public static boolean hasBegun() {
    return !remove(NO_HOOK);
  }

  /** Returns false if it is too late. */
  private static boolean remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
      return true;
    } catch (IllegalStateException e) {
      return false;
    }
  }
}
