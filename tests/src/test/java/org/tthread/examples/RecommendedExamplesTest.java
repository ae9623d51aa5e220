package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import javax.swing.JButton;
import javax.swing.JLabel;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Jvm;

class RecommendedExamplesTest {
  @Test
  void checksFindsTheWrongWorkerAndNotItsCure() {
    assertThat(Jvm.run(Ui.headless("checks")).successOutput())
        .containsSubsequence(
            "Wrong: ", "JLabel.setText off the event dispatch thread", "Right: no problems");
  }

  @Test
  void eachWayToWaitGetsTheResultAndTheProgramEnds() {
    Jvm.assumeDisplay();
    assertThat(Jvm.run(Ui.driver(ClickEach.class)).successOutput()).isEmpty();
  }

  static final class ClickEach {
    public static void main(String[] arguments) {
      Ui.launch("waiting");
      for (String way : List.of("In the background", "Behind a dialog", "In the handler")) {
        TThread.queue(
            null,
            () ->
                Ui.all(JButton.class)
                    .filter(button -> button.getText().startsWith(way))
                    .findFirst()
                    .orElseThrow()
                    .doClick(0));
        Ui.await(
            "it is done", JLabel.class, label -> (way + ": 100 steps").equals(label.getText()));
      }
      Ui.close();
    }
  }
}
