package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.awt.Window;
import java.util.List;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.forms.WindowThreads;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.WindowFixture;
import org.tthread.tests.support.Worker;

/** Each program has a daemon that would keep AWT, and so the JVM, alive for ever. */
class ProgramEndTest {
  @ParameterizedTest
  @CsvSource({
    "plain, ''",
    "late, ''",
    "asking, ''",
    "ownerless, destroyed",
    "unshown, destroyed",
    "handler, handler ended",
    "closing, destroyed",
    "worker, worker ended"
  })
  void theProgramEndsOnceItsOwnWorkIsDone(String scene, String output) {
    Jvm.assumeDisplay();
    assertThat(
            Jvm.run(Jvm.main(List.of("-Djava.awt.headless=false"), Program.class, scene))
                .successOutput()
                .strip())
        .isEqualTo(output);
  }

  static final class Program {
    public static void main(String[] arguments) {
      JFrame frame = WindowFixture.showFrame();
      TThread.createAnonymousThread(
              () -> {
                while (true) {
                  EventQueue.invokeLater(frame::repaint);
                  TThread.sleep(20);
                }
              })
          .start();
      EventQueue.invokeLater(
          () -> {
            Application.terminate();
            switch (arguments[0]) {
              case "late" -> TThread.forceQueue(null, () -> new JFrame().setVisible(true), 20);
              case "handler" -> {
                Application.waitFor(Worker.started(self -> dawdle()));
                System.out.println("handler ended");
              }
              case "closing" -> own(frame);
              case "ownerless" -> {
                JDialog dialog = new JDialog();
                dialog.pack();
                own(dialog);
              }
              case "unshown" -> own(new JFrame());
              case "asking" ->
                  TThread.createAnonymousThread(
                          () -> {
                            while (true) {
                              TThread.synchronize(
                                  null, () -> JOptionPane.showMessageDialog(null, "Retry?"));
                            }
                          })
                      .start();
              case "worker" ->
                  new Thread(
                          () -> {
                            dawdle();
                            System.out.println("worker ended");
                          })
                      .start();
              default -> {}
            }
          });
    }

    private static void own(Window window) {
      WindowThreads.of(window)
          .add(
              new Worker(self -> dawdle()) {
                @Override
                protected void destroy() {
                  System.out.println("destroyed");
                }
              })
          .start();
    }

    /** Gives an end that would come too early the time to do so. */
    private static void dawdle() {
      TThread.sleep(400);
    }
  }
}
