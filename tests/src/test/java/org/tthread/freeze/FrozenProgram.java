package org.tthread.freeze;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.EventQueue;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import javax.swing.JLabel;

/**
 * A program with nothing else on its class path. It deadlocks, unless its argument says otherwise.
 */
final class FrozenProgram {
  private static final ReentrantLock LOCK = new ReentrantLock();

  /** Returns the command that runs it from a copy in this folder. */
  static ProcessBuilder in(Path folder, String mode, String... options) throws IOException {
    String file = FrozenProgram.class.getName().replace('.', '/') + ".class";
    Files.createDirectories(folder.resolve(file).getParent());
    try (var bytes = FrozenProgram.class.getResourceAsStream('/' + file)) {
      Files.copy(bytes, folder.resolve(file));
    }
    return command(folder.toString(), mode, options);
  }

  static ProcessBuilder command(String classPath, String mode, String... options) {
    List<String> arguments = new ArrayList<>(List.of(options));
    arguments.addAll(
        List.of(
            "-Djava.awt.headless=true",
            "-cp",
            classPath,
            "org.tthread.freeze.FrozenProgram",
            mode));
    return new ProcessBuilder(
        Stream.concat(
                Stream.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1"),
                arguments.stream())
            .toList());
  }

  public static void main(String[] arguments) throws Exception {
    System.setErr(new PrintStream(OutputStream.nullOutputStream(), true, UTF_8));
    switch (arguments[0]) {
      case "console" -> {
        while (Thread.getAllStackTraces().keySet().stream()
            .noneMatch(
                thread ->
                    thread.getName().equals("TThread freeze watch")
                        && thread.getState() == Thread.State.TIMED_WAITING)) {
          Thread.sleep(10);
        }
      }
      case "idle" -> {
        System.out.println("ready");
        new CountDownLatch(1).await();
      }
      case "touch" -> {
        JLabel label = new JLabel();
        while (true) {
          EventQueue.invokeAndWait(() -> {});
          label.setText(label.getText().isEmpty() ? "touched" : "");
          Thread.sleep(10);
        }
      }
      default -> save();
    }
  }

  private static void save() {
    LOCK.lock();
    try {
      EventQueue.invokeLater(FrozenProgram::click);
      while (!LOCK.hasQueuedThreads()) {
        Thread.onSpinWait();
      }
      System.out.println("ready");
      synchronized (FrozenProgram.class) {
        System.out.println("thawed");
      }
    } finally {
      LOCK.unlock();
    }
  }

  private static synchronized void click() {
    LOCK.lock();
  }
}
