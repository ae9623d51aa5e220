package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.swing.JLabel;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.CriticalSection;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** Points the real commands at processes that the tests start. */
@DisabledOnOs(OS.WINDOWS)
class InspectorExampleTest {
  @Test
  void printsTheReportOfAJvmWhoseEdtIsFrozen() {
    try (Jvm target = frozen()) {
      for (int i = 0; i < 2; i++) { // The second finds the MXBean that the first created.
        Jvm.Result result = locks(target.pid());
        assertThat(result.successOutput())
            .startsWith("The main thread")
            .contains(
                "CriticalSection \"<html>lock\"",
                "owner \"<html>worker\"",
                "waiting \"AWT-EventQueue-0\"",
                "Pending calls: 1",
                "Deadlocks: 1",
                "It is left in place");
        assertThat(result.err()).isEmpty();
      }
    }
  }

  @Test
  void theWindowShowsAFrozenJvmAndSaysWhenItEnds() {
    Jvm.assumeDisplay();
    try (Jvm target = frozen();
        Jvm window = new Jvm(Ui.driver(WatchAnother.class, Long.toString(target.pid())))) {
      window.awaitOutput("seen");
      target.close();
      assertThat(window.awaitExit(Await.PATIENCE).successOutput()).isEqualTo("seen\n");
    }
  }

  @Test
  void withoutAPidTheWindowShowsItsOwnJvm() {
    Jvm.assumeDisplay();
    assertThat(Jvm.run(Ui.driver(WatchSelf.class)).successOutput()).isEmpty();
  }

  @Test
  void theWindowNeedsADisplay() {
    assertRefused(
        Jvm.run(Ui.headless("inspector")),
        "inspector: there is no display; 'locks PID' prints the same as text");
  }

  @ParameterizedTest
  @ValueSource(strings = {"abc", "", "0", "-1", "99999999999999999999"})
  void refusesWhatIsNoPid(String text) {
    assertRefused(
        Jvm.run(Ui.headless("locks", text)),
        "locks: '" + text + "' is not a process id; jps lists the JVMs");
  }

  @Test
  void refusesAProcessThatHasEnded() {
    try (Jvm ended = new Jvm(new ProcessBuilder("true"))) {
      ended.awaitExit(Await.PATIENCE);
      assertRefused(locks(ended.pid()), "locks: there is no process " + ended.pid());
    }
  }

  @Test
  void sendsNoSignalToAProcessThatIsNoJvm() throws Exception {
    Process cat = new ProcessBuilder("cat").start();
    try {
      assertRefused(
          locks(cat.pid()),
          "locks: process " + cat.pid() + " is not among the JVMs that jps lists");
      // A JVM's children may inherit a blocked SIGQUIT, and so survive it.
      Path status = Path.of("/proc/" + cat.pid() + "/status");
      if (Files.exists(status)) {
        assertThat(Files.readString(status)).containsPattern("ShdPnd:\\s+0+\n");
      }
      cat.getOutputStream().close();
      assertThat(cat.waitFor()).isZero();
    } finally {
      cat.destroyForcibly();
    }
  }

  @Test
  void explainsAJvmWithoutTheLibrary(@TempDir Path folder) throws IOException {
    String file = Plain.class.getName().replace('.', '/') + ".class";
    Files.createDirectories(folder.resolve(file).getParent());
    try (var bytes = Plain.class.getResourceAsStream('/' + file)) {
      Files.copy(bytes, folder.resolve(file));
    }
    try (Jvm target =
        new Jvm(
            Jvm.java(
                "-Djava.awt.headless=true", "-cp", folder.toString(), Plain.class.getName()))) {
      target.awaitOutput("frozen");
      Jvm.Result result = locks(target.pid());
      assertThat(result.successOutput())
          .startsWith("The main thread")
          .contains(
              "Plain.run(",
              "Deadlock:",
              "\"main\" holds monitor",
              "the main thread to finish an invokeAndWait",
              "Deadlocks: 1");
      assertThat(result.err()).isEmpty();
      assertThat(ProcessHandle.of(target.pid())).isPresent();
      assertThat(target.out()).isEqualTo("frozen\n");
    }
  }

  private static Jvm frozen() {
    Jvm target = new Jvm(Jvm.main(List.of("-Dtthread.deadlock.logOnly=true"), Frozen.class));
    try {
      target.awaitOutput("frozen");
      return target;
    } catch (AssertionError e) {
      target.close();
      throw e;
    }
  }

  private static Jvm.Result locks(long pid) {
    return Jvm.run(Ui.headless("locks", Long.toString(pid)));
  }

  private static void assertRefused(Jvm.Result result, String line) {
    assertThat(result).isEqualTo(new Jvm.Result(1, "", line + "\n"));
  }

  private static void awaitLock(String name) {
    Ui.await(
        "the lock is listed",
        JTable.class,
        table -> table.getRowCount() > 0 && table.getValueAt(0, 0).toString().contains(name));
  }

  /** Runs with nothing else on its class path, so it cannot use the harness or a lambda. */
  static final class Plain implements Runnable {
    private final Thread main = Thread.currentThread();

    public static void main(String[] arguments) throws Exception {
      synchronized (Plain.class) {
        EventQueue.invokeAndWait(new Plain());
      }
    }

    @Override
    public void run() {
      while (main.getState() != Thread.State.WAITING) {
        Thread.onSpinWait();
      }
      System.out.println("frozen"); // Long before another JVM can have started and attached.
      synchronized (Plain.class) {
        System.out.println("thawed");
      }
    }
  }

  static final class Frozen {
    public static void main(String[] arguments) {
      CriticalSection lock = new CriticalSection("<html>lock");
      TEvent entered = new TEvent(true, false);
      Runnable worker =
          () -> {
            lock.enter();
            entered.setEvent();
            TThread.synchronize(null, () -> {});
          };
      EventQueue.invokeLater(
          () -> {
            new Thread(worker, "<html>worker").start();
            entered.waitFor();
            lock.enter();
          });
      Await.until("it is found", () -> !Inspector.snapshot().deadlocks().isEmpty());
      System.out.println("frozen");
    }
  }

  static final class WatchAnother {
    public static void main(String[] arguments) {
      Ui.launch("inspector", arguments[0]);
      awaitLock("<html>lock");
      Ui.await("the cycle shows", JLabel.class, label -> label.getText().contains("left in place"));
      Ui.await(
          "the freeze's tab is open",
          JTabbedPane.class,
          tabs ->
              Ui.within(tabs.getSelectedComponent(), JTextArea.class)
                  .anyMatch(area -> area.getText().contains("was not idle")));
      System.out.println("seen");
      String ended = "No longer live: process " + arguments[0] + " has ended";
      Ui.await("the end shows", JLabel.class, label -> ended.equals(label.getText()));
      awaitLock("<html>lock");
      Ui.close();
    }
  }

  static final class WatchSelf {
    public static void main(String[] arguments) {
      Ui.launch("inspector");
      try (var held = new CriticalSection("my own").guard()) {
        awaitLock("my own");
      }
      Ui.close();
    }
  }
}
