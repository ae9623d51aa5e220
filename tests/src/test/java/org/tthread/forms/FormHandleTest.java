package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.sendMessage;

import java.awt.EventQueue;
import java.util.concurrent.atomic.AtomicReference;
import javax.swing.JPanel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.EThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

class FormHandleTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void aComponentHasOneHandleWithHandlersByNumber() {
    Main.reset();
    JPanel panel = new JPanel();
    FormHandle form =
        FormHandle.of(panel)
            .onMessage(
                WM_USER,
                message -> message.result = EventQueue.isDispatchThread() ? message.wParam : -1);
    assertThat(threads.call(() -> FormHandle.of(panel))).isSameAs(form);
    assertThat(sendMessage(form.getHandle(), WM_USER, 7, 0)).isEqualTo(7);
    assertThat(sendMessage(form.getHandle(), WM_USER + 1, 7, 0)).isZero();
    form.onMessage(WM_USER, null);
    assertThat(sendMessage(form.getHandle(), WM_USER, 7, 0)).isZero();
  }

  @Test
  void aConsolesMainThreadCannotMakeOne() {
    Main.CONSOLE.run(
        () -> assertThatThrownBy(() -> FormHandle.of(new JPanel())).isInstanceOf(EThread.class));
  }

  /** Swing holds its tree lock in {@code addNotify}, in layout and in hierarchy listeners. */
  @Test
  void aWorkerThatMakesOneDoesNotDeadlockWithSwing() {
    Main.reset();
    JPanel panel = new JPanel();
    AtomicReference<FormHandle> workers = new AtomicReference<>();
    Main.onEdt(
        () -> {
          FormHandle own;
          Thread worker;
          synchronized (panel.getTreeLock()) {
            worker = threads.start("worker", () -> workers.set(FormHandle.of(panel)));
            Await.until("it needs the tree lock", () -> worker.getState() == Thread.State.BLOCKED);
            own = FormHandle.of(panel);
            assertThat(threads.call(() -> FormHandle.of(panel))).isSameAs(own);
          }
          threads.join(worker);
          assertThat(workers.get()).isSameAs(own);
        });
  }
}
