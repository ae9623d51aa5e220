package org.tthread.benchmarks;

import java.awt.EventQueue;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;

/** Prints how long the first call or lock of a JVM takes, or each call in its first seconds. */
public final class FirstUse implements Runnable {
  private FirstUse() {}

  @Override
  public void run() {}

  public static void main(String[] arguments) throws Exception {
    Runnable call = new FirstUse();
    long nanos = arguments.length > 1 ? Long.parseLong(arguments[1]) * 1_000_000_000 : 0;
    long count = 0;
    long start = System.nanoTime();
    do {
      switch (arguments[0]) {
        case "synchronize" -> TThread.synchronize(null, call);
        case "invokeAndWait" -> EventQueue.invokeAndWait(call);
        default -> new CriticalSection().enter();
      }
      count++;
    } while (System.nanoTime() - start < nanos);
    System.out.println((System.nanoTime() - start) / count);
    Runtime.getRuntime().halt(0);
  }
}
