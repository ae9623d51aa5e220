package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.classes.TThread.synchronizeGet;

import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;

class DeadlockExampleTest {
  private static final String SOON = "-Dtthread.freeze.warningMs=300";
  private static final String[] BROKEN = {
    "\"accounts\" and waits for the main thread", "EDeadlock in thread \"Bookkeeper\"", "The fix:"
  };
  private static final String[] MONITOR = {
    "has not answered",
    "MonitorDeadlock.balance",
    "Deadlock:",
    "\"Cashier\" holds monitor",
    "The fix:"
  };
  private static final String[] SLOW = {
    "has not answered", "Where the time goes", "SlowHandler.provoke", "The fix:"
  };

  @Test
  void recoversFromEachFreezeOnTheConsole() {
    ProcessBuilder command = Ui.headless("deadlock");
    command.command().add(1, SOON);
    String[] scenes = Jvm.run(command).successOutput().split("(?m)^== ", -1);
    assertThat(scenes).hasSize(4);
    assertThat(scenes[1])
        .contains("Recovered after ")
        .contains(BROKEN)
        .doesNotContain("never runs");
    assertThat(scenes[2]).contains(MONITOR);
    assertThat(scenes[3]).contains(SLOW).doesNotContain("Deadlock:");
  }

  @Test
  void theWindowRecoversFromEachClick() {
    Jvm.assumeDisplay();
    ProcessBuilder command = Ui.driver(ClickEach.class);
    command.command().add(1, SOON);
    assertThat(Jvm.run(command).successOutput()).doesNotContain("never runs");
  }

  static final class ClickEach {
    public static void main(String[] arguments) {
      Ui.launch("deadlock");
      assertThat(synchronizeGet(() -> Ui.find(JTextField.class).getText()))
          .endsWith(" locks " + ProcessHandle.current().pid());
      assertThat(click("critical section")).contains(BROKEN);
      assertThat(click("synchronized")).contains(MONITOR);
      assertThat(click("Slow")).contains(SLOW).doesNotContain("Deadlock:");
      assertThat(click("critical section")).contains(BROKEN);
      Ui.close();
    }

    private static String click(String title) {
      Main.onEdt(
          () -> {
            Ui.find(JLabel.class).setText("");
            Ui.all(JButton.class)
                .filter(button -> button.getText().contains(title))
                .findFirst()
                .orElseThrow()
                .doClick(0);
          });
      assertThat(synchronizeGet(() -> Ui.find(JLabel.class).getText())).startsWith("Recovered");
      return synchronizeGet(() -> Ui.find(JTextArea.class).getText());
    }
  }
}
