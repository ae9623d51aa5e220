package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JTextArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tthread.junit.ChecksExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;

@ExtendWith(ChecksExtension.class)
class RunnerExampleTest {
  @Test
  void showsHowAProgramEndsAndClosingInMidRunKillsIt() {
    Jvm.assumeDisplay();
    Jvm.Result result = Jvm.run(Ui.driver(FourRuns.class));
    assertThat(result.successOutput()).isEmpty();
    assertThat(result.err().lines().filter(line -> line.contains("Exception")))
        .isNotEmpty()
        .allMatch(line -> line.contains("IOException"));
  }

  @Test
  void needsADisplay() {
    Jvm.Result result = Jvm.run(Examples.class, "runner");
    assertThat(result.exitCode()).isOne();
    assertThat(result.out()).isEmpty();
    assertThat(result.err().lines())
        .containsExactly("runner: there is no display; 'producer' is an example for the console");
  }

  /** They share a JVM, which must end by itself after the last. */
  static final class FourRuns {
    public static void main(String[] arguments) {
      launch(Burst.class);
      awaitStatus("Exit code 3, .*, lines: " + Burst.LINES);
      Main.onEdt(
          () ->
              assertThat(showing(JTextArea.class).getText().lines().map(Integer::valueOf))
                  .isEqualTo(IntStream.range(Burst.LINES - 1000, Burst.LINES).boxed().toList()));
      close();

      Ui.launch("runner", "./no-such-program");
      awaitStatus("Failed: .*no-such-program.*");
      close();

      Ui.launch("runner");
      awaitStatus("Running, .*, lines: [1-9].*");
      Main.onEdt(FourRuns::clickStop);
      awaitStatus("Stopped, .*");
      assertThat(ProcessHandle.current().children()).isEmpty();
      close();

      launch(Silent.class);
      awaitStatus("Running, .*, lines: 1");
      assertThat(ProcessHandle.current().children()).hasSize(1);
      close();
      assertThat(ProcessHandle.current().children()).isEmpty();
    }

    private static void launch(Class<?> program) {
      List<String> command = Jvm.main(List.of(), program).command();
      Ui.launch(Stream.concat(Stream.of("runner"), command.stream()).toArray(String[]::new));
    }

    private static void awaitStatus(String regex) {
      Ui.await(regex, JLabel.class, label -> label.isShowing() && label.getText().matches(regex));
    }

    /** Closed windows are still listed, so {@link Ui#close} would find the first run's. */
    private static void close() {
      Main.onEdt(
          () -> {
            JFrame frame = showing(JFrame.class);
            frame.dispatchEvent(new WindowEvent(frame, WindowEvent.WINDOW_CLOSING));
          });
    }

    private static <T extends Component> T showing(Class<T> type) {
      return Ui.all(type).filter(Component::isShowing).findFirst().orElseThrow();
    }

    private static void clickStop() {
      Ui.all(JButton.class)
          .filter(button -> button.isShowing() && "Stop".equals(button.getText()))
          .forEach(button -> button.doClick(0));
    }
  }

  /** Prints more lines than a message queue holds, the last without a line end. */
  static final class Burst {
    static final int LINES = 15_000;

    public static void main(String[] arguments) {
      System.out.print(
          String.join("\n", IntStream.range(0, LINES).mapToObj(String::valueOf).toList()));
      System.out.flush();
      System.exit(3);
    }
  }

  /** After one line, only the stop event can wake its runner. */
  static final class Silent {
    public static void main(String[] arguments) throws InterruptedException {
      System.out.println("ready");
      Thread.sleep(Await.PATIENCE.multipliedBy(2).toMillis());
    }
  }
}
