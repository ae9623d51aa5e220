package org.tthread.jcstress;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.openjdk.jcstress.Main;

/**
 * Runs jcstress quietly, and under a time limit: its own does not cover a fork that hangs as it
 * starts.
 */
public final class TimedRun {
  private TimedRun() {}

  public static void main(String[] arguments) throws Exception {
    CompletableFuture.delayedExecutor(Long.getLong("limitSeconds", 1800), TimeUnit.SECONDS)
        .execute(TimedRun::giveUp);
    Path log = Path.of("jcstress.log");
    PrintStream console = System.out;
    try (PrintStream file = new PrintStream(log.toFile(), StandardCharsets.UTF_8)) {
      System.setOut(file);
      Main.main(arguments);
    } catch (Throwable e) {
      console.print(Files.readString(log));
      throw e;
    }
    Files.readAllLines(log).stream()
        .filter(line -> line.startsWith("(Results:"))
        .reduce((earlier, later) -> later)
        .ifPresent(summary -> console.println("jcstress " + summary));
  }

  private static void giveUp() {
    try {
      System.err.println("jcstress timed out. The threads of its forks:");
      List<ProcessHandle> forks = ProcessHandle.current().children().toList();
      forks.forEach(TimedRun::dumpThreads);
    } finally {
      ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
      Runtime.getRuntime().halt(1);
    }
  }

  private static void dumpThreads(ProcessHandle fork) {
    String jstack = Path.of(System.getProperty("java.home"), "bin", "jstack").toString();
    try {
      new ProcessBuilder(jstack, "-l", Long.toString(fork.pid()))
          .inheritIO()
          .start()
          .waitFor(30, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException e) {
      System.err.println("No dump of process " + fork.pid() + ": " + e);
    }
  }
}
