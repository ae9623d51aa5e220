package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Window;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import javax.swing.JDesktopPane;
import javax.swing.JDialog;
import javax.swing.JFrame;
import javax.swing.JInternalFrame;
import javax.swing.JPanel;
import javax.swing.JPopupMenu;
import javax.swing.JTabbedPane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.TThreadGroup;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.WindowFixture;
import org.tthread.tests.support.Worker;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

class WindowThreadsTest extends WindowFixture {
  private static Worker idler(Component owner) {
    return WindowThreads.of(owner)
        .add(Worker.started(self -> self.sleepUnlessTerminated(Waitable.INFINITE)));
  }

  private static void awaitFreed(Worker... workers) {
    Await.until(
        "they are freed",
        () -> Stream.of(workers).allMatch(worker -> worker.hooks.contains("destroy")));
  }

  private static void assertRunning(Worker... workers) {
    settle();
    assertThat(workers).noneMatch(Worker::isTerminated);
  }

  @Test
  void closingTerminatesAtOnceWaitsForNobodyAndFreesEachAsItEnds() {
    JFrame frame = showFrame();
    CountDownLatch mayEnd = new CountDownLatch(1);
    AtomicBoolean destroyedOnEdt = new AtomicBoolean();
    Worker slow =
        new Worker(
            self -> {
              mayEnd.await();
              EventQueue.invokeAndWait(() -> {});
            }) {
          @Override
          protected void destroy() {
            destroyedOnEdt.set(EventQueue.isDispatchThread());
            super.destroy();
          }
        };
    WindowThreads.of(frame).add(slow).start();
    Await.until("it runs", () -> slow.hooks.contains("execute"));
    Worker quick = idler(frame);
    Main.onEdt(
        () -> {
          frame.dispose();
          assertThat(slow.isTerminated() && quick.isTerminated()).isTrue();
          assertThat(quick.hooks).as("inside dispose").doesNotContain("destroy");
        });
    awaitFreed(quick);
    assertThat(Thread.getAllStackTraces().keySet())
        .anyMatch(thread -> thread.getName().equals("TThread free") && !thread.isDaemon());
    Thread waiter = threads.startBlocked("waiter", () -> WindowThreads.of(frame).waitFor());
    mayEnd.countDown();
    threads.join(waiter);
    awaitFreed(slow);
    assertThat(destroyedOnEdt).isTrue();
    assertThat(slow.hooks).containsExactly("execute", "terminatedSet", "destroy");
  }

  @Test
  void aHiddenWindowKeepsItsThreadsAndOneThatIsShownAgainGetsNewOnes() {
    JPanel panel = onEdt(JPanel::new);
    Worker early = idler(panel);
    JFrame frame = show(panel);
    assertThat(WindowThreads.of(panel)).isSameAs(WindowThreads.of(panel));
    Main.onEdt(() -> frame.setVisible(false));
    assertRunning(early);
    Main.onEdt(frame::dispose);
    awaitFreed(early);
    Worker second =
        onEdt(
            () -> {
              Worker added = idler(panel);
              frame.setVisible(true);
              return added;
            });
    assertRunning(second);
    Main.onEdt(frame::dispose);
    awaitFreed(second);
  }

  @Test
  void aThreadThatComesAfterTheWindowHasGoneIsFreed() {
    JFrame frame = showFrame();
    TThreadGroup group = WindowThreads.of(frame);
    Main.onEdt(frame::dispose);
    awaitFreed(
        idler(frame),
        group.add(Worker.started(self -> self.sleepUnlessTerminated(Waitable.INFINITE))));
  }

  @Test
  void aRemovedTabAndAMinimizedFrameEndWithTheirWindow() {
    JTabbedPane tabs = onEdt(JTabbedPane::new);
    JFrame frame = show(tabs);
    Worker[] workers = new Worker[3];
    Main.onEdt(
        () -> {
          JDesktopPane desktop = new JDesktopPane();
          tabs.add(desktop);
          Component tab = tabs.add(new JPanel());
          JInternalFrame inner = new JInternalFrame("inner", true, true, true, true);
          desktop.add(inner).setVisible(true);
          JPopupMenu menu = new JPopupMenu();
          menu.setInvoker(desktop);
          workers[0] = idler(tab);
          workers[1] = idler(menu.add("item"));
          tabs.remove(tab);
          inner.setIcon(true);
          workers[2] = idler(inner);
        });
    assertRunning(workers);
    Main.onEdt(frame::dispose);
    awaitFreed(workers);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aComponentThatMovesTakesItsThreadsAlong(boolean disposedOnTheWay) {
    JPanel panel = onEdt(JPanel::new);
    JFrame first = show(panel);
    JFrame second = showFrame();
    Worker worker = idler(panel);
    Main.onEdt(
        () -> {
          if (disposedOnTheWay) {
            first.remove(panel);
            first.dispose();
          }
          second.add(panel);
          first.dispose();
        });
    assertRunning(worker);
    Main.onEdt(second::dispose);
    awaitFreed(worker);
  }

  @Test
  void aComponentOfADisposedWindowBelongsToTheNextBeforeThatIsShown() {
    JPanel panel = onEdt(JPanel::new);
    JFrame first = show(panel);
    awaitFreed(
        onEdt(
            () -> {
              Worker old = idler(panel);
              first.dispose();
              return old;
            }));
    JFrame next = onEdt(JFrame::new);
    Main.onEdt(() -> next.add(panel));
    Worker worker = idler(panel);
    assertRunning(worker);
    Main.onEdt(next::dispose);
    awaitFreed(worker);
  }

  @Test
  void aWindowKeepsNeitherAClosedTabNorWhatHasMovedOut() {
    JFrame frame = showFrame();
    List<WeakReference<Object>> gone = new ArrayList<>();
    Main.onEdt(
        () -> {
          JPanel tab = new JPanel();
          JPanel mover = new JPanel();
          frame.add(tab);
          WindowThreads.of(tab);
          frame.remove(tab);
          frame.add(mover);
          gone.addAll(
              List.of(new WeakReference<>(tab), new WeakReference<>(WindowThreads.of(mover))));
          new JDialog((Window) null).add(mover);
        });
    Await.collected(gone);
    assertThat(frame.isShowing()).isTrue();
  }

  @Test
  void aDialogThatIsYetToBeShownOutlivesAnotherMessageBox() {
    JDialog results = onEdt(() -> new JDialog((Frame) null));
    Worker loader = idler(results);
    HWND handle = FormHandle.of(results).getHandle();
    CountDownLatch closed = new CountDownLatch(1);
    Main.onEdt(
        () -> {
          JDialog box = new JDialog((Frame) null);
          box.pack();
          box.addWindowListener(
              new WindowAdapter() {
                @Override
                public void windowClosed(WindowEvent event) {
                  closed.countDown();
                }
              });
          box.dispose();
        });
    Await.open(closed);
    assertRunning(loader);
    assertThat(Messages.isWindow(handle)).isTrue();
    Main.onEdt(results::dispose);
    awaitFreed(loader);
  }

  @Test
  void aHookThatThrowsIsReportedAndStopsNeitherTheDisposalNorTheOthers() {
    JFrame frame = showFrame();
    Worker faulty =
        new Worker(self -> self.sleepUnlessTerminated(Waitable.INFINITE)) {
          @Override
          protected void terminatedSet() {
            throw new IllegalStateException("hook");
          }
        };
    WindowThreads.of(frame).add(faulty).start();
    Worker other = idler(frame);
    FormHandle.of(frame)
        .onMessage(
            Messages.WM_DESTROY,
            message -> {
              throw new IllegalStateException("handler");
            });
    Main.onEdt(frame::dispose);
    awaitFreed(faulty, other);
    assertThat(reported)
        .extracting(Throwable::getMessage)
        .containsExactlyInAnyOrder("hook", "handler");
    reported.clear();
  }

  /** As in {@code addNotify}, while another thread makes its first call. */
  @Test
  void aCallerMayHoldTheTreeLock() {
    JPanel panel = onEdt(JPanel::new);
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
}
