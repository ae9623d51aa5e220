package org.tthread.forms.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.awt.Toolkit;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

/** The main thread is the one that really dispatches. Each case changes AWT for good. */
class DispatchThreadTest {
  @Test
  void foreignDispatchThreadIsTheMainThread() {
    List<String> options = List.of("--add-exports", "java.desktop/sun.awt=ALL-UNNAMED");
    assertThat(Jvm.run(Jvm.main(options, Wrapped.class)).successOutput()).contains("done");
  }

  @Test
  void secondDispatchThreadTakesOver() {
    assertThat(Jvm.run(Pushed.class).successOutput()).contains("done");
  }

  private static void exitAfter(Task checks) {
    try {
      Deadlocks.setDelay(Duration.ZERO);
      checks.run();
      System.out.println("done");
      Runtime.getRuntime().halt(0);
    } catch (Throwable e) {
      e.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  /** The classic deadlock: a worker synchronizes inside a section that the main thread wants. */
  private static void assertCycleWithTheMainThreadIsBroken(Thread main) {
    Threads threads = new Threads();
    CriticalSection section = new CriticalSection("model");
    List<EDeadlock> thrown = new CopyOnWriteArrayList<>();
    Main.onEdt(
        () -> {
          threads.startBlocked(
              "worker",
              () -> {
                try (var held = section.guard()) {
                  TThread.synchronize(null, () -> {});
                } catch (EDeadlock e) {
                  thrown.add(e);
                }
              });
          try {
            section.guard().close();
          } catch (EDeadlock e) {
            thrown.add(e);
          }
        });
    threads.joinAll();
    assertThat(thrown).hasSize(1);
    assertThat(thrown.get(0)).hasMessageContainingAll("worker", main.getName());
  }

  /** An executor stands for JavaFX's thread in its single-thread mode. */
  static final class Wrapped {
    private Wrapped() {}

    public static void main(String[] arguments) {
      exitAfter(Wrapped::check);
    }

    /**
     * Does what {@code DispatcherWrapper} does, which {@code --release} hides from the compiler.
     */
    private static void dispatchOn(Executor loop, Thread thread) throws Exception {
      Class.forName("jdk.swing.interop.DispatcherWrapper"); // Loaded in any program that has one.
      Class<?> type = Class.forName("sun.awt.FwDispatcher");
      InvocationHandler handler =
          (proxy, method, arguments) -> {
            if (method.getName().equals("isDispatchThread")) {
              return Thread.currentThread() == thread;
            }
            loop.execute((Runnable) arguments[0]);
            return null;
          };
      Object dispatcher =
          Proxy.newProxyInstance(Wrapped.class.getClassLoader(), new Class<?>[] {type}, handler);
      EventQueue events = Toolkit.getDefaultToolkit().getSystemEventQueue();
      Class.forName("sun.awt.AWTAccessor$EventQueueAccessor")
          .getMethod("setFwDispatcher", EventQueue.class, type)
          .invoke(
              Class.forName("sun.awt.AWTAccessor").getMethod("getEventQueueAccessor").invoke(null),
              events,
              dispatcher);
    }

    private static void check() throws Exception {
      ExecutorService loop = Executors.newSingleThreadExecutor(body -> new Thread(body, "foreign"));
      Thread foreign = loop.submit(Thread::currentThread).get();
      dispatchOn(loop, foreign);
      CriticalSection early = new CriticalSection("early");
      loop.submit(early::enter).get();
      assertThat(loop.submit(Classes::isMainThread).get()).as("before any call").isTrue();
      assertThat(Classes.isMainThread()).isFalse();
      assertThat(Classes.getMainThreadID()).isEqualTo(foreign.getId());
      assertThat(TThread.synchronizeGet(Thread::currentThread)).isSameAs(foreign);
      TThread.synchronize(null, early::leave);

      List<String> seen = new CopyOnWriteArrayList<>();
      HWND window = TThread.synchronizeGet(() -> Messages.allocateHWnd(m -> seen.add("message")));
      Main.onEdt(
          () -> {
            TThread.synchronize(null, () -> seen.add("inline"));
            Worker.started(self -> self.synchronize(() -> seen.add("served"))).waitFor();
          });
      Messages.postMessage(window, Messages.WM_USER, 0, 0);
      TThread.synchronize(null, () -> seen.add("last"));
      assertThat(seen).containsExactly("inline", "served", "message", "last");
      assertCycleWithTheMainThreadIsBroken(foreign);
    }
  }

  /** A push on a queue that is no longer the top one leaves AWT with two dispatch threads. */
  static final class Pushed {
    private Pushed() {}

    public static void main(String[] arguments) {
      exitAfter(Pushed::check);
    }

    private static void check() throws Exception {
      EventQueue stale = Toolkit.getDefaultToolkit().getSystemEventQueue();
      stale.push(new EventQueue());
      CriticalSection section = new CriticalSection("kept");
      TThread.synchronize(null, section::enter);

      // Busy, or AWT would end it after a second.
      CompletableFuture<Thread> busy = new CompletableFuture<>();
      CountDownLatch replaced = new CountDownLatch(1);
      CompletableFuture<Boolean> oldIsMain = new CompletableFuture<>();
      EventQueue.invokeLater(
          () -> {
            busy.complete(Thread.currentThread());
            Await.open(replaced);
            oldIsMain.complete(Classes.isMainThread());
          });
      Thread old = busy.get();
      assertThat(Classes.getMainThreadID()).isEqualTo(old.getId());
      stale.push(new EventQueue());
      Thread fresh = Edt.thread();
      assertThat(fresh).isNotSameAs(old);
      assertThat(old.isAlive()).isTrue();

      assertThat(Classes.getMainThreadID()).isEqualTo(fresh.getId());
      assertCycleWithTheMainThreadIsBroken(fresh);
      replaced.countDown();
      assertThat(oldIsMain.get()).isFalse();
      assertThat(TThread.synchronizeGet(Thread::currentThread)).isSameAs(Edt.thread());
      TThread.synchronize(null, section::leave);
    }
  }
}
