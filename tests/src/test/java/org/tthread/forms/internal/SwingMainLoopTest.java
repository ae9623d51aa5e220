package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.ActiveEvent;
import java.awt.Component;
import java.awt.EventQueue;
import java.awt.Rectangle;
import java.awt.event.InvocationEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.awt.event.PaintEvent;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import javax.swing.JPanel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.internal.threads.SwingLoopQueries.Input;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.MainFixture;

/** What Swing's loop tells about its thread and its queue. */
class SwingMainLoopTest extends MainFixture {
  private final SwingMainLoop loop = new SwingMainLoop();

  private static void post(Input kind) {
    Component source = new JPanel();
    AwtQueue.queue()
        .postEvent(
            switch (kind) {
              case KEYS -> new KeyEvent(source, KeyEvent.KEY_RELEASED, 0, 0, KeyEvent.VK_A, 'a');
              case POINTER ->
                  new MouseEvent(source, MouseEvent.MOUSE_ENTERED, 0, 0, 1, 1, 0, false);
              case OTHER -> new InvocationEvent(source, () -> {});
            });
  }

  @ParameterizedTest
  @EnumSource
  void anEventIsNewForItsKindUntilItIsOverlooked(Input kind) {
    Main.onEdt(
        () -> {
          Edt.discardEvents();
          assertThat(loop.hasNewEvent(EnumSet.allOf(Input.class)) || PendingEvents.hasAny())
              .isFalse();
          post(kind);
          assertThat(loop.hasNewEvent(EnumSet.complementOf(EnumSet.of(kind)))).isFalse();
          assertThat(loop.hasNewEvent(EnumSet.of(kind))).isTrue();
          loop.overlookPendingEvents();
          assertThat(loop.hasNewEvent(EnumSet.of(kind))).isFalse();
          assertThat(PendingEvents.hasAny()).isTrue();
        });
  }

  @Test
  void theExitOfANestedLoopIsNoEventAndHidesNone() {
    Main.onEdt(
        () -> {
          Edt.discardEvents();
          AtomicInteger exits = new AtomicInteger();
          AwtQueue.queue()
              .postEvent(
                  new InvocationEvent(
                      AwtQueue.queue().createSecondaryLoop(), exits::incrementAndGet));
          assertThat(loop.hasNewEvent(EnumSet.of(Input.OTHER))).isFalse();
          assertThat(exits).hasValue(1);
        });
  }

  @Test
  void itTellsTheApplicationsTasksFromItsOwn() {
    Main.onEdt(
        () -> {
          Edt.discardEvents();
          assertThat(loop.hasNoTask() && !loop.hasPendingTasks()).isTrue();
          loop.post(() -> {});
          assertThat(loop.hasNoTask() || loop.hasPendingTasks()).isFalse();
          EventQueue.invokeLater(() -> {});
          assertThat(loop.hasPendingTasks()).isTrue();
        });
    assertThat(loop.isFallback()).isTrue();
  }

  @Test
  void itsThreadIsIdleOnlyWhileItWaitsForEvents() {
    Thread edt = Edt.thread();
    Await.until("it is idle", () -> loop.isIdle(edt));
    BlockingQueue<String> never = new LinkedBlockingQueue<>();
    CountDownLatch inside = new CountDownLatch(1);
    EventQueue.invokeLater(
        new FutureTask<>(
            () -> {
              inside.countDown();
              return never.take();
            }));
    Await.open(inside);
    Thread busy = loop.findLoopThread();
    try {
      Await.until("it waits", () -> LockSupport.getBlocker(busy) instanceof Condition);
      assertThat(loop.isIdle(busy)).isFalse();
      assertThat(loop.isIdle(Thread.currentThread())).isFalse();
    } finally {
      never.add("go");
    }
  }

  @Test
  void aWaitThatLooksForEveryKindOfEventCountsAsIdle() {
    Main.onEdt(
        () -> {
          Thread edt = Thread.currentThread();
          Edt.discardEvents();
          loop.hasNewEvent(EnumSet.of(Input.KEYS));
          assertThat(loop.isIdle(edt)).isFalse();
          Await.until(
              "it counts", () -> !loop.hasNewEvent(EnumSet.allOf(Input.class)) && loop.isIdle(edt));
          Await.until("it no longer does", () -> !loop.isIdle(edt));
        });
  }

  @Test
  void itFindsTheThreadThatReplacedTheOneItKnew() {
    Main.onEdt(() -> assertThat(loop.isLoopThread()).isTrue());
    assertThat(loop.isLoopThread()).isFalse();
    Edt.end();
    Main.onEdt(
        () -> assertThat(threads.call(loop::findLoopThread)).isSameAs(Thread.currentThread()));
  }

  @Test
  void aTaskThatIsPostedLastComesAfterPainting() {
    List<String> ran = new CopyOnWriteArrayList<>();
    Main.onEdt(
        () -> {
          Component source = new Component() {};
          AwtQueue.queue().postEvent(new Painting(source, ran));
          AwtQueue.postLast(() -> ran.add("task"));
        });
    Await.until("both have run", () -> ran.size() == 2);
    assertThat(ran).containsExactly("paint", "task");
  }

  @SuppressWarnings("serial")
  private static final class Painting extends PaintEvent implements ActiveEvent {
    private final transient List<String> ran;

    Painting(Component source, List<String> ran) {
      super(source, PAINT, new Rectangle(1, 1));
      this.ran = ran;
    }

    @Override
    public void dispatch() {
      ran.add("paint");
    }
  }
}
