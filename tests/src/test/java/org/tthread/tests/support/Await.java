package org.tthread.tests.support;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for conditions, and fails with a thread dump if they never come. */
public final class Await {
  /** Reached only by a test that is failing, so it can be generous. */
  public static final Duration PATIENCE = Duration.ofSeconds(30);

  private Await() {}

  public static void until(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("Gave up waiting until " + what + "\n" + threadDump());
      }
      LockSupport.parkNanos(200_000);
    }
  }

  public static void open(CountDownLatch latch) {
    until("a latch opens", () -> latch.getCount() == 0);
  }

  public static void collected(Collection<? extends Reference<?>> references) {
    until(
        "all are collected",
        () -> {
          System.gc();
          return references.stream().allMatch(reference -> reference.get() == null);
        });
  }

  /** Waits until the thread sleeps in one of the library's waits. */
  public static void blocked(Thread thread) {
    until(thread.getName() + " is blocked", () -> isBlocked(thread));
  }

  public static boolean isBlocked(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    return blocker != null && blocker.getClass().getName().startsWith("org.tthread.");
  }

  public static String threadDump() {
    StringBuilder dump = new StringBuilder();
    for (ThreadInfo info : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
      dump.append("\"%s\" %s\n".formatted(info.getThreadName(), info.getThreadState()));
      for (StackTraceElement frame : info.getStackTrace()) {
        dump.append("\tat ").append(frame).append('\n');
      }
    }
    return dump.toString();
  }
}
