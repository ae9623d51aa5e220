package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.event.WindowEvent;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JProgressBar;
import javax.swing.JTextField;
import javax.swing.JWindow;
import javax.swing.Timer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.WindowFixture;
import org.tthread.threading.EOperationCancelled;

class ProgressDialogTest extends WindowFixture {
  private final CountDownLatch mayEnd = new CountDownLatch(1);
  private final CompletableFuture<Progress> begun = new CompletableFuture<>();

  @AfterEach
  void endWork() {
    mayEnd.countDown();
  }

  private String work(Progress progress) throws InterruptedException {
    begun.complete(progress);
    mayEnd.await();
    return "done";
  }

  private Future<String> run(Component parent) {
    return run(parent, "Working", this::work);
  }

  private static <T> Future<T> run(Component parent, String message, Progress.Work<T> work) {
    FutureTask<T> run = new FutureTask<>(() -> Progress.run(parent, message, work));
    EventQueue.invokeLater(run);
    return run;
  }

  private static Optional<ProgressDialog> dialog() {
    return Stream.of(Window.getWindows())
        .filter(window -> window instanceof ProgressDialog && window.isShowing())
        .map(ProgressDialog.class::cast)
        .findAny();
  }

  private static JDialog awaitDialog() {
    AtomicReference<JDialog> found = new AtomicReference<>();
    Await.until(
        "the dialog shows",
        () -> {
          found.set(onEdt(() -> dialog().orElse(null)));
          return found.get() != null;
        });
    return found.get();
  }

  /** Lets the dialog's timer tick a few times. */
  private static void awaitTicks() {
    CountDownLatch ticks = new CountDownLatch(4);
    Timer timer = new Timer(40, event -> ticks.countDown());
    timer.start();
    Await.open(ticks);
    timer.stop();
    settle();
  }

  private void assertCompletes(Future<String> run) throws Exception {
    mayEnd.countDown();
    assertThat(run.get()).isEqualTo("done");
    Await.until("the dialog has gone", () -> dialog().isEmpty());
  }

  private void assertCancelled(Future<String> run) {
    assertThatThrownBy(run::get)
        .cause()
        .isInstanceOfSatisfying(
            EOperationCancelled.class,
            e -> assertThat(e.getSuppressed()[0]).hasCauseInstanceOf(InterruptedException.class));
    assertThat(begun.join().isCancelled()).isTrue();
    assertThat(dialog()).isEmpty();
  }

  @Test
  void quickWorkShowsNoDialog() {
    JFrame frame = showFrame();
    // On a busy machine no work is sure to be quick, but some attempt is.
    Await.until(
        "quick work makes no dialog",
        () ->
            onEdt(
                () -> {
                  List<Window> before = List.of(frame.getOwnedWindows());
                  return Progress.run(frame, "Quick", progress -> 7) == 7
                      && before.containsAll(List.of(frame.getOwnedWindows()));
                }));
  }

  @Test
  void itShowsTheMessageAsPlainTextAndTheShareDone() throws Exception {
    JFrame frame = showFrame();
    Future<String> run = run(frame.getContentPane(), "<html><h1>first", this::work);
    JDialog dialog = awaitDialog();
    JLabel label = find(dialog, JLabel.class);
    JProgressBar bar = find(dialog, JProgressBar.class);
    assertThat(label.getText()).isEqualTo("<html><h1>first");
    assertThat(label.getClientProperty(javax.swing.plaf.basic.BasicHTML.propertyKey)).isNull();
    assertThat(bar.isIndeterminate() && !bar.isStringPainted()).isTrue();
    assertThat(dialog.isModal() && !dialog.isResizable() && !dialog.isAlwaysOnTop()).isTrue();
    assertThat(dialog.getOwner()).isSameAs(frame);
    Await.until("the display has placed it", () -> frame.getBounds().contains(dialog.getBounds()));
    assertThat(bar.getWidth()).isGreaterThanOrEqualTo(360);
    assertThat(bar.getX()).isPositive();
    assertThat(bar.getHeight()).isGreaterThan(new JProgressBar().getPreferredSize().height);
    begun.join().setProgress(0, 5);
    Await.until(
        "it shows a share", () -> onEdt(() -> !bar.isIndeterminate() && bar.isStringPainted()));
    begun.join().setMessage("<html><b>second");
    begun.join().setProgress(2, 5);
    Await.until(
        "it shows the progress",
        () -> onEdt(() -> label.getText().endsWith("second") && bar.getPercentComplete() == 0.4));
    assertThat(label.getClientProperty(javax.swing.plaf.basic.BasicHTML.propertyKey)).isNull();
    begun.join().setProgress(0, 0);
    Await.until("nothing of nothing is all", () -> onEdt(() -> bar.getPercentComplete() == 1));
    assertCompletes(run);
    assertThat(dialog.isDisplayable()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 500})
  void theFirstMessageMakesItNeitherFlatNorEndless(int words) throws Exception {
    FutureTask<String> run =
        new FutureTask<>(() -> Progress.run(null, "long ".repeat(words), this::work));
    threads.start("caller", run::run);
    JDialog dialog = awaitDialog();
    assertThat(dialog.getWidth()).isBetween(words == 0 ? 360 : 720, 1000);
    assertThat(find(dialog, JLabel.class).getHeight()).isPositive();
    assertCompletes(run);
  }

  @Test
  void aFailureClosesIt() {
    Future<String> run =
        run(
            showFrame(),
            "Failing",
            progress -> {
              awaitDialog();
              throw new IllegalStateException("bug");
            });
    assertThatThrownBy(run::get).cause().hasMessage("bug");
    assertThat(dialog()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"click", "escape", "close", "owner", "terminate"})
  void theUserCancels(String by) {
    JFrame frame = showFrame();
    Future<String> run = run(frame);
    JDialog dialog = awaitDialog();
    switch (by) {
      case "close" ->
          Main.onEdt(
              () -> dialog.dispatchEvent(new WindowEvent(dialog, WindowEvent.WINDOW_CLOSING)));
      case "owner" -> Main.onEdt(frame::dispose);
      case "terminate" -> Application.terminate();
      // The first ones come too soon to have been meant for the dialog.
      default ->
          Await.until(
              "it is cancelled",
              () -> {
                if (by.equals("click")) {
                  Component button = find(dialog, JButton.class);
                  Main.onEdt(
                      () -> {
                        if (button.isShowing()) {
                          click(button);
                        }
                      });
                } else {
                  Main.onEdt(
                      () -> {
                        if (dialog.isShowing()) {
                          click(find(dialog, JLabel.class));
                        }
                      });
                  type(KeyEvent.VK_ESCAPE);
                }
                awaitTicks();
                return begun.join().isCancelled();
              });
    }
    assertCancelled(run);
  }

  @Test
  void untilCancelledWorkEndsTheDialogStaysWithItsButtonDisabled() {
    Future<String> run =
        run(
            showFrame(),
            "Stubborn",
            progress -> {
              progress.setProgress(1, 2);
              Await.open(mayEnd);
              return "done";
            });
    JDialog dialog = awaitDialog();
    Main.onEdt(
        () -> {
          assertThat(find(dialog, JButton.class).isEnabled()).isTrue();
          dialog.dispatchEvent(new WindowEvent(dialog, WindowEvent.WINDOW_CLOSING));
          assertThat(dialog.isShowing() && find(dialog, JProgressBar.class).isIndeterminate())
              .isTrue();
          assertThat(find(dialog, JButton.class).isEnabled()).isFalse();
        });
    mayEnd.countDown();
    assertThatThrownBy(run::get).hasCauseInstanceOf(EOperationCancelled.class);
  }

  @Test
  void keysThatWereTypedForSomethingElseDoNotCancel() throws Exception {
    JTextField field = onEdt(JTextField::new);
    show(field);
    Await.until(
        "the field has the focus",
        () -> {
          click(field);
          settle();
          return field.isFocusOwner();
        });
    FutureTask<String> run =
        new FutureTask<>(
            () -> {
              IntStream.of(
                      KeyEvent.VK_SPACE,
                      KeyEvent.VK_ENTER,
                      KeyEvent.VK_ESCAPE,
                      KeyEvent.VK_TAB,
                      KeyEvent.VK_SPACE)
                  .forEach(WindowFixture::type);
              return Progress.run(field, "Searching", this::work);
            });
    EventQueue.invokeLater(run);
    awaitDialog();
    awaitTicks();
    assertCompletes(run);
  }

  @Test
  void aSpaceThatIsTypedLaterDoesNotPressCancel() throws Exception {
    Future<String> run = run(showFrame());
    JDialog dialog = awaitDialog();
    Await.until(
        "it has the focus",
        () -> {
          click(find(dialog, JLabel.class));
          settle();
          return dialog.getFocusOwner() != null;
        });
    assertThat(dialog.getFocusOwner()).isNotInstanceOf(JButton.class);
    assertCompletes(run);
  }

  @ParameterizedTest
  @CsvSource({
    "APPLICATION_MODAL, true",
    "APPLICATION_MODAL, false",
    "DOCUMENT_MODAL, false",
    "MODELESS, false"
  })
  void aQuestionCanBeAnswered(Dialog.ModalityType modality, boolean atOnce) throws Exception {
    JFrame frame = showFrame();
    JButton yes = onEdt(() -> new JButton("Overwrite"));
    JDialog question =
        onEdt(
            () -> {
              JDialog made = new JDialog(frame, "The file exists", modality);
              made.add(modality == Dialog.ModalityType.MODELESS ? new JOptionPane(yes) : yes);
              made.setBounds(30, 40, 300, 150);
              yes.addActionListener(event -> made.dispose());
              return made;
            });
    FutureTask<String> run =
        new FutureTask<>(
            () ->
                Progress.run(
                    frame,
                    "Saving",
                    progress -> {
                      if (!atOnce) {
                        awaitDialog();
                      }
                      TThread.synchronize(null, () -> question.setVisible(true));
                      return work(progress);
                    }));
    threads.start("caller", run::run);
    Await.until("the question shows", question::isShowing);
    Await.until("the dialog has stepped aside", () -> dialog().isEmpty());
    for (int i = 0; i < 3; i++) {
      awaitTicks();
    }
    assertThat(dialog()).isEmpty();
    Await.until(
        "it is answered",
        () -> {
          Main.onEdt(
              () -> {
                if (yes.isShowing()) {
                  click(yes);
                }
              });
          awaitTicks();
          return !question.isShowing();
        });
    awaitDialog();
    assertCompletes(run);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theModalDialogInWhichTheWorkWasSetOffIsNoQuestion(boolean asParent) throws Exception {
    JFrame frame = showFrame();
    JButton button = onEdt(() -> new JButton("Apply"));
    FutureTask<String> run =
        new FutureTask<>(() -> Progress.run(asParent ? button : frame, "Applying", this::work));
    JDialog settings =
        onEdt(
            () -> {
              JDialog made = new JDialog(frame, true);
              made.add(button);
              made.setBounds(30, 40, 200, 100);
              return made;
            });
    EventQueue.invokeLater(() -> settings.setVisible(true));
    Await.until("it shows", settings::isShowing);
    if (asParent) {
      EventQueue.invokeLater(run);
    } else {
      button.addActionListener(event -> run.run());
      Await.until(
          "it is clicked",
          () -> {
            click(button);
            awaitTicks();
            return begun.isDone();
          });
    }
    awaitDialog();
    assertCompletes(run);
  }

  @Test
  void aQuestionThatBelongsToTheDialogOutlastsTheWork() throws Exception {
    Future<String> run = run(showFrame());
    JDialog dialog = awaitDialog();
    JDialog question =
        onEdt(() -> new JOptionPane("Retry?").createDialog(dialog, "Another worker"));
    EventQueue.invokeLater(() -> question.setVisible(true));
    Await.until("it shows", question::isShowing);
    mayEnd.countDown();
    awaitTicks();
    assertThat(question.isShowing()).isTrue();
    Main.onEdt(question::dispose);
    assertCompletes(run);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aQuestionThatIsOpenAlreadyIsNotCovered(boolean ofWorker) throws Exception {
    JDialog question =
        onEdt(
            () ->
                ofWorker
                    ? new JDialog((Frame) null, true)
                    : new JOptionPane("Sure?").createDialog(""));
    if (ofWorker) {
      threads.start("asker", () -> TThread.synchronize(null, () -> question.setVisible(true)));
    } else {
      EventQueue.invokeLater(() -> question.setVisible(true));
    }
    Await.until("it shows", question::isShowing);
    FutureTask<String> run = new FutureTask<>(() -> Progress.run(null, "Working", this::work));
    threads.start("caller", run::run);
    for (int i = 0; i < 3; i++) {
      awaitTicks();
    }
    assertThat(dialog()).isEmpty();
    Main.onEdt(question::dispose);
    awaitDialog();
    assertCompletes(run);
  }

  @Test
  void aParentThatIsDisposedBeforeTheDialogAppearsCancels() {
    JFrame frame = showFrame();
    assertCancelled(
        run(
            frame,
            "Closing",
            progress -> {
              TThread.synchronize(null, frame::dispose);
              return work(progress);
            }));
  }

  @Test
  void aSplashScreenWillDoAsParent() throws Exception {
    JWindow splash =
        onEdt(
            () -> {
              JWindow made = new JWindow();
              made.setBounds(100, 100, 300, 200);
              made.setAlwaysOnTop(true);
              made.setVisible(true);
              return made;
            });
    Future<String> run = run(splash);
    assertThat(awaitDialog().isAlwaysOnTop()).isEqualTo(splash.isAlwaysOnTop());
    Main.onEdt(splash::dispose);
    assertCompletes(run);
  }

  @Test
  void itComesBackIfItsOwnerIsHidden() throws Exception {
    JFrame frame = showFrame();
    Future<String> run = run(frame);
    JDialog first = awaitDialog();
    Main.onEdt(() -> frame.setVisible(false));
    assertThat(awaitDialog()).isNotSameAs(first);
    assertCompletes(run);
  }

  @Test
  void aDisposedOwnerStaysDisposed() throws Exception {
    JFrame frame = showFrame();
    Main.onEdt(frame::dispose);
    Future<String> run = run(frame);
    awaitDialog();
    assertCompletes(run);
    assertThat(frame.isDisplayable()).isFalse();
  }

  @Test
  void cancelEndsASocketRead() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
      Future<Integer> run =
          run(
              null,
              "Downloading",
              progress -> {
                assertThat(progress.closeOnCancel(socket)).isNotNull();
                return socket.getInputStream().read();
              });
      JDialog dialog = awaitDialog();
      Main.onEdt(() -> find(dialog, JButton.class).doClick(0));
      assertThatThrownBy(run::get).hasCauseInstanceOf(EOperationCancelled.class);
    }
  }

  @Test
  void aWorkerThatWaitsForAnAnswerIsNotWarnedOf() {
    Duration usual = Deadlocks.getWarningDelay();
    JDialog question = onEdt(() -> new JOptionPane("Overwrite?").createDialog("Copying"));
    CriticalSection held = new CriticalSection("held by the test");
    try {
      threads.start("asker", () -> TThread.synchronize(null, () -> question.setVisible(true)));
      Await.until("the question shows", question::isShowing);
      settle();
      Deadlocks.setWarningDelay(Duration.ofMillis(300));
      try (var guard = held.guard()) {
        threads.start("later", () -> held.guard().close());
        Await.until(
            "a later wait is warned of",
            () -> logs.warnings().stream().anyMatch(line -> line.contains("held by the test")));
      }
      assertThat(logs.warnings()).noneMatch(line -> line.startsWith("thread \"asker\""));
    } finally {
      Deadlocks.setWarningDelay(usual);
      Main.onEdt(question::dispose);
    }
  }
}
