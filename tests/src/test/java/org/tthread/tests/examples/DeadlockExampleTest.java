package org.tthread.tests.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.classes.TThread.synchronizeGet;

import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JTextArea;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;

class DeadlockExampleTest {
  private static final String[] EXPLANATION = {
    "\"accounts\" and waits for the main thread", "EDeadlock in thread \"Bookkeeper\"", "The fix:"
  };

  @Test
  void recoversOnceOnTheConsole() {
    assertThat(Jvm.run(Ui.headless("deadlock")).successOutput())
        .startsWith("Recovered after ")
        .contains(EXPLANATION)
        .doesNotContain("never runs");
  }

  @Test
  void theWindowRecoversFromEachClick() {
    Jvm.assumeDisplay();
    assertThat(Jvm.run(Ui.driver(ClickTwice.class)).successOutput()).doesNotContain("never runs");
  }

  static final class ClickTwice {
    public static void main(String[] arguments) {
      Ui.launch("deadlock");
      for (int i = 0; i < 2; i++) {
        Main.onEdt(() -> Ui.find(JLabel.class).setText(""));
        Main.onEdt(() -> Ui.find(JTextArea.class).setText(""));
        Main.onEdt(() -> Ui.find(JButton.class).doClick());
        assertThat(synchronizeGet(() -> Ui.find(JLabel.class).getText())).startsWith("Recovered");
        assertThat(synchronizeGet(() -> Ui.find(JTextArea.class).getText())).contains(EXPLANATION);
      }
      Ui.close();
    }
  }
}
