package org.tthread.benchmarks;

import java.awt.EventQueue;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;

/**
 * The first call or lock of a JVM. A program of its own, in which nothing has been loaded for it.
 */
public final class FirstUse implements Runnable {
  private static final int JVMS = 7;

  private FirstUse() {}

  @Override
  public void run() {}

  static void run(String subject, BiConsumer<String, Double> out) throws IOException {
    // Only what a user's program would have, since every jar is searched for a MainLoop.
    String path =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.matches(".*(classes|(tthread-rtl|guava|slf4j-api)[^/]*jar)"))
            .collect(Collectors.joining(File.pathSeparator));
    long[] nanos = new long[JVMS];
    for (int i = 0; i < JVMS; i++) {
      Process jvm =
          new ProcessBuilder(
                  Probe.JAVA,
                  "-cp",
                  path,
                  "-Djava.awt.headless=true",
                  FirstUse.class.getName(),
                  subject)
              .start();
      try (BufferedReader lines = jvm.inputReader()) {
        nanos[i] = Long.parseLong(lines.readLine());
      }
    }
    out.accept("First use in a JVM, ms", Probe.percentile(nanos, 0.5) / 1e6);
  }

  public static void main(String[] arguments) throws Exception {
    Runnable call = new FirstUse();
    long start = System.nanoTime();
    switch (arguments[0]) {
      case "synchronize" -> TThread.synchronize(null, call);
      case "invokeAndWait" -> EventQueue.invokeAndWait(call);
      case "CriticalSection" -> new CriticalSection().enter();
      default -> new ReentrantLock().tryLock(0, TimeUnit.SECONDS);
    }
    System.out.println(System.nanoTime() - start);
    Runtime.getRuntime().halt(0);
  }
}
