package org.tthread.examples;

import java.util.List;
import java.util.function.Consumer;
import javax.swing.JLabel;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Checks;
import org.tthread.threading.TTask;

/**
 * Runs a wrong worker and its cure under {@link Checks}, which is how a test finds such a mistake.
 */
final class WrongWorker {
  private WrongWorker() {}

  static void run() {
    JLabel label = TThread.synchronizeGet(JLabel::new);
    play("Wrong", text -> label.setText(text));
    play("Right", text -> TThread.queue(null, () -> label.setText(text)));
  }

  private static void play(String title, Consumer<String> onStatus) {
    try (Checks checks = Checks.startForSwing()) {
      TTask.run(() -> onStatus.accept(title)).waitFor();
      // A test would not take the problems. It would then fail at the closing brace.
      List<String> problems = checks.takeProblems();
      System.out.println(
          title + ": " + (problems.isEmpty() ? "no problems" : String.join("\n", problems)));
    }
  }
}
