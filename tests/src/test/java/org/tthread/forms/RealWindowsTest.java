package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.classes.TThreadGroup;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Worker;
import org.tthread.threading.EOperationCancelled;

class RealWindowsTest {
  @Test
  void progressAndWindowThreads() {
    Jvm.assumeDisplay();
    assertThat(
            Jvm.run(Jvm.main(List.of("-Djava.awt.headless=false"), Program.class)).successOutput())
        .contains("all passed");
  }

  /** All cases share one JVM, since starting AWT is what takes the time. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      try {
        Main.onEdt(
            () -> {
              JFrame frame = shownFrame();
              quickWorkShowsNoDialog(frame);
              lastingWorkShowsMessageAndBar(frame);
              failureClosesTheDialog(frame);
              cancels(frame, dialog -> find(dialog, JButton.class).doClick(0));
              cancels(
                  frame,
                  dialog ->
                      dialog.dispatchEvent(new WindowEvent(dialog, WindowEvent.WINDOW_CLOSING)));
              cancels(frame, dialog -> frame.dispose());
              aDisposedOwnerStaysDisposed(frame);
            });
        worksOffTheDispatchThread();
        threadsEndWithTheirWindow();
        aCallerMayHoldTheTreeLock();
        System.out.println("all passed");
        System.exit(0);
      } catch (Throwable e) {
        e.printStackTrace();
        System.exit(1);
      }
    }

    private static void quickWorkShowsNoDialog(JFrame frame) {
      // On a busy machine no work is sure to be quick, but some attempt is.
      Await.until(
          "quick work makes no dialog",
          () -> {
            List<Window> before = List.of(frame.getOwnedWindows());
            int result = Progress.run(frame, "Quick", progress -> 7);
            return result == 7 && before.containsAll(List.of(frame.getOwnedWindows()));
          });
    }

    private static void lastingWorkShowsMessageAndBar(JFrame frame) {
      JDialog shown =
          Progress.run(
              frame,
              "",
              progress -> {
                JDialog dialog = awaitDialog();
                progress.setMessage("Copying report.pdf");
                progress.setProgress(2, 5);
                Await.until(
                    "it shows the progress",
                    () ->
                        TThread.synchronizeGet(
                            () ->
                                find(dialog, JLabel.class).getText().equals("Copying report.pdf")
                                    && find(dialog, JProgressBar.class).getPercentComplete()
                                        == 0.4));
                Main.onEdt(
                    () ->
                        assertThat(find(dialog, JLabel.class).getPreferredSize().height)
                            .isPositive()
                            .isEqualTo(find(dialog, JLabel.class).getHeight()));
                return dialog;
              });
      assertThat(shown.isModal()).isTrue();
      assertThat(shown.getOwner()).isSameAs(frame);
      assertThat(shown.isDisplayable()).isFalse();
    }

    private static void aDisposedOwnerStaysDisposed(JFrame frame) {
      Progress.run(frame, "Late", progress -> awaitDialog());
      assertThat(frame.isDisplayable()).isFalse();
    }

    private static void failureClosesTheDialog(JFrame frame) {
      assertThatThrownBy(
              () ->
                  Progress.run(
                      frame,
                      "Failing",
                      progress -> {
                        awaitDialog();
                        throw new IllegalStateException("bug");
                      }))
          .hasMessage("bug");
      assertThat(dialog()).isEmpty();
    }

    private static void cancels(JFrame frame, Consumer<JDialog> user) {
      AtomicBoolean told = new AtomicBoolean();
      assertThatThrownBy(
              () ->
                  Progress.run(
                      frame,
                      "Blocked",
                      progress -> {
                        JDialog dialog = awaitDialog();
                        EventQueue.invokeLater(() -> user.accept(dialog));
                        try {
                          return new LinkedBlockingQueue<>().take();
                        } finally {
                          told.set(progress.isCancelled());
                        }
                      }))
          .isInstanceOfSatisfying(
              EOperationCancelled.class,
              e -> assertThat(e.getSuppressed()[0]).hasCauseInstanceOf(InterruptedException.class));
      assertThat(told).isTrue();
      assertThat(dialog()).isEmpty();
    }

    private static void worksOffTheDispatchThread() {
      JDialog shown = Progress.run(null, "long ".repeat(500), progress -> awaitDialog());
      assertThat(shown.getWidth()).isLessThan(1000);
      Await.until("it closes", () -> !shown.isDisplayable());
    }

    private static void threadsEndWithTheirWindow() {
      JFrame frame = TThread.synchronizeGet(Program::shownFrame);
      JPanel panel = TThread.synchronizeGet(JPanel::new);
      TThreadGroup earlier = null;
      for (int showing = 0; showing < 2; showing++) {
        TThreadGroup group = WindowThreads.of(panel);
        assertThat(group).isSameAs(WindowThreads.of(panel)).isNotSameAs(earlier);
        earlier = group;
        List<Worker> workers =
            List.of(group.add(updater()), WindowThreads.of(frame).add(updater()));
        Main.onEdt(
            () -> {
              frame.add(panel);
              frame.setVisible(false);
            });
        assertThat(workers).noneMatch(Worker::isTerminated);
        Main.onEdt(frame::dispose);
        Await.until(
            "they are freed",
            () -> workers.stream().allMatch(worker -> worker.hooks.contains("destroy")));
        Main.onEdt(() -> frame.setVisible(true));
      }
    }

    /** As in {@code addNotify}, while another thread makes its first call. */
    private static void aCallerMayHoldTheTreeLock() {
      JPanel panel = TThread.synchronizeGet(JPanel::new);
      Main.onEdt(
          () -> {
            FutureTask<TThreadGroup> theirs = new FutureTask<>(() -> WindowThreads.of(panel));
            Thread other = new Thread(theirs);
            TThreadGroup ours;
            synchronized (panel.getTreeLock()) {
              other.start();
              Await.until("it needs the tree lock", () -> other.getState() == Thread.State.BLOCKED);
              ours = WindowThreads.of(panel);
            }
            assertThat(theirs.get()).isSameAs(ours);
          });
    }

    private static Worker updater() {
      return Worker.started(
          self -> {
            while (self.sleepUnlessTerminated(5)) {
              self.synchronize(() -> {});
            }
          });
    }

    private static JFrame shownFrame() {
      JFrame frame = new JFrame("Owner");
      frame.setSize(560, 280);
      frame.setVisible(true);
      return frame;
    }

    private static Optional<JDialog> dialog() {
      return Stream.of(Window.getWindows())
          .filter(window -> window instanceof JDialog && window.isShowing())
          .map(JDialog.class::cast)
          .findAny();
    }

    private static JDialog awaitDialog() {
      Await.until("the dialog shows", () -> dialog().isPresent());
      Main.onEdt(() -> {});
      return dialog().orElseThrow();
    }

    private static <T> T find(JDialog dialog, Class<T> type) {
      return within(dialog.getContentPane())
          .filter(type::isInstance)
          .map(type::cast)
          .findFirst()
          .orElseThrow();
    }

    private static Stream<Component> within(Component root) {
      return root instanceof Container parent
          ? Stream.concat(
              Stream.of(root), Stream.of(parent.getComponents()).flatMap(Program::within))
          : Stream.of(root);
    }
  }
}
