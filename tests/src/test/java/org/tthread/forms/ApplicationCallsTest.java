package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.sysutils.EAbort;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Requeuer;
import org.tthread.tests.support.Threads;

/** The wake-up hook, the exception handler and processMessages. */
class ApplicationCallsTest {
  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void reset() {
    Main.reset();
  }

  private Runnable note(String name) {
    return () -> ran.add(name);
  }

  @Test
  void unhookedCallsWaitUntilTheHookIsBack() {
    Application.unhookSynchronizeWakeup();
    TThread.queue(null, note("call"));
    Main.onEdt(() -> assertThat(ran).isEmpty());
    Application.hookSynchronizeWakeup();
    Main.onEdt(() -> {});
    assertThat(ran).containsExactly("call");
  }

  @Test
  void callsMadeBeforeUnhookingAreStillServed() {
    Main.onEdt(
        () -> {
          List.of("one", "two", "three").forEach(name -> TThread.forceQueue(null, note(name)));
          Application.unhookSynchronizeWakeup();
          TThread.forceQueue(null, note("later"));
        });
    Await.until("they have run", () -> ran.size() >= 3);
    Main.onEdt(() -> assertThat(ran).containsExactly("one", "two", "three"));
  }

  @Test
  void aConsoleProgramThatHasNotNamedItsMainThreadIsToldHow() {
    assertThatThrownBy(Classes::checkSynchronize).hasMessageContaining("initThreadSynchronization");
  }

  @Test
  void aHookGetsTheTagAndItsFailureTakesTheCallBack() {
    List<TThread> senders = new ArrayList<>();
    var failure = new IllegalStateException();
    Classes.setWakeMainThread(
        sender -> {
          senders.add(sender);
          throw failure;
        });
    assertThatThrownBy(() -> TThread.queue(TThread.current(), note("queued"))).isSameAs(failure);
    assertThatThrownBy(() -> TThread.synchronize(null, note("synchronized"))).isSameAs(failure);
    assertThat(senders).containsExactly(TThread.current(), null);
    assertThat(Classes.getBacklog()).isZero();
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void theHandlerGetsDeferredFailuresExceptEAbort(Main main) {
    main.run(
        () -> {
          List<Throwable> handled = new ArrayList<>();
          Application.setOnException(handled::add);
          var failure = new IllegalStateException();
          TThread.forceQueue(
              null,
              () -> {
                throw new EAbort();
              });
          failAndGoOn(failure);
          assertThat(handled).containsExactly(failure);
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void theDefaultHandlerIsTheUncaughtExceptionHandler(Main main) {
    main.run(
        () -> {
          List<Throwable> handled = new ArrayList<>();
          var failure = new IllegalStateException();
          Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> handled.add(e));
          try {
            failAndGoOn(failure);
          } finally {
            Thread.currentThread().setUncaughtExceptionHandler(null);
          }
          assertThat(handled).containsExactly(failure);
        });
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aFailingHandlerIsLoggedWithItsCause(Main main) {
    main.run(
        () -> {
          Application.setOnException(
              e -> {
                throw new IllegalStateException("of the handler");
              });
          failAndGoOn(new IllegalStateException("of the call"));
          assertThat(String.join("", logs.errors())).contains("of the handler", "of the call");
        });
  }

  private void failAndGoOn(RuntimeException failure) {
    TThread.forceQueue(
        null,
        () -> {
          throw failure;
        });
    TThread.forceQueue(null, note("later"));
    Classes.checkSynchronize();
    assertThat(ran).containsExactly("later");
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void processMessagesServesCallsAndReturnsThoughMoreKeepComing(Main main) {
    main.run(
        () -> {
          Requeuer requeuer = Requeuer.start();
          TThread.forceQueue(null, note("call"));
          Application.processMessages();
          requeuer.stop();
          assertThat(ran).containsExactly("call");
        });
  }

  @Test
  void processMessagesDispatchesEventsAndKeepsTheInterruptFlag() {
    Main.EDT.run(
        () -> {
          Application
              .processMessages(); // PIT's agent fails this test if it loads the classes below.
          EventQueue.invokeLater(note("event"));
          TThread.forceQueue(null, note("call"));
          Thread.currentThread().interrupt();
          Application.processMessages();
          assertThat(Thread.interrupted()).isTrue();
          assertThat(ran).containsExactly("event", "call");
        });
  }

  @Test
  void processMessagesThrowsOffTheMainThread() {
    assertThatThrownBy(Application::processMessages).isInstanceOf(EThread.class);
  }

  @Test
  void callsFollowTheEdtWhenAwtReplacesIt() {
    Thread first =
        TThread.synchronizeGet(
            () -> {
              Thread.currentThread().interrupt();
              return Thread.currentThread();
            });
    Await.until("the EDT ends", () -> !first.isAlive());
    Thread.currentThread().interrupt();
    Thread second = TThread.synchronizeGet(Thread::currentThread);
    assertThat(Thread.interrupted()).as("the caller's flag, after restarting AWT").isTrue();
    assertThat(second).isNotSameAs(first);
    assertThat(TThread.synchronizeGet(Classes::isMainThread)).isTrue();
    assertThat(Classes.getMainThreadID()).isEqualTo(second.getId());
  }
}
