package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.AWTEvent;
import java.awt.EventQueue;
import java.awt.Toolkit;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.MainLoop;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Requeuer;

/** Situations that need a JVM of their own. */
class ProcessTest {
  @Test
  void aShutdownHookIsRefusedWhenTheEdtIsExiting() {
    Jvm.Result result = Jvm.run(Exit.class, "edt");
    assertThat(result.successOutput())
        .contains(
            "hook: The main thread is gone: it is inside System.exit",
            "caller: The main thread is gone")
        .doesNotContain("served");
  }

  @Test
  void aShutdownHookIsServedWhenAnotherThreadIsExiting() {
    assertThat(Jvm.run(Exit.class, "main").successOutput()).contains("served");
  }

  static final class Exit {
    public static void main(String[] args) {
      CountDownLatch callerDone = new CountDownLatch(1);
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    attempt("hook", () -> System.out.println("served"));
                    Await.open(callerDone);
                  }));
      if (args[0].equals("edt")) {
        attempt("caller", () -> System.exit(0));
      }
      callerDone.countDown();
      System.exit(0);
    }

    private static void attempt(String who, Runnable call) {
      try {
        TThread.synchronize(null, call);
      } catch (EThread e) {
        System.out.println(who + ": " + e.getMessage());
      }
    }
  }

  @Test
  void aPushedQueueServesCallsAndThenTheJvmEndsByItself() {
    assertThat(Jvm.run(Pushed.class).successOutput().lines())
        .containsExactly(
            "limit 1000000", "pending call: pushed", "later call: pushed", "after pop: plain");
  }

  static final class Pushed extends EventQueue {
    private boolean dispatching;

    @Override
    protected void dispatchEvent(AWTEvent event) {
      dispatching = true;
      try {
        super.dispatchEvent(event);
      } finally {
        dispatching = false;
      }
    }

    private Runnable report(String what) {
      return () -> System.out.println(what + (dispatching ? ": pushed" : ": plain"));
    }

    public static void main(String[] args) {
      System.out.println("limit " + Classes.getBacklogLimit());
      Pushed queue = new Pushed();
      Main.onEdt(
          () -> {
            TThread.forceQueue(null, queue.report("pending call"));
            Toolkit.getDefaultToolkit().getSystemEventQueue().push(queue);
          });
      TThread.synchronize(null, queue.report("later call"));
      Main.onEdt(queue::pop);
      TThread.synchronize(null, queue.report("after pop"));

      // Neither of these may keep the JVM alive.
      TThread.forceQueue(null, () -> {}, Duration.ofDays(1));
      TThread.createAnonymousThread(() -> TThread.sleep(Duration.ofDays(1))).start();
    }
  }

  @Test
  void aConsoleProgramLoadsNoAwt() {
    String out = Jvm.run(Jvm.main(List.of("-verbose:class"), Console.class)).successOutput();
    assertThat(out).contains("org.tthread.internal.calls.CallRunner", "on main: true");
    assertThat(
            out.lines()
                .filter(line -> line.matches(".* (java\\.awt|javax\\.swing|sun\\.awt)\\..*")))
        .isEmpty();
  }

  static final class Console {
    public static void main(String[] args) {
      Classes.initThreadSynchronization();
      Application.hookSynchronizeWakeup();
      TThread worker =
          TThread.createAnonymousThread(
              () ->
                  System.out.println("on main: " + TThread.synchronizeGet(Classes::isMainThread)));
      worker.start();
      worker.waitFor();
      TThread.forceQueue(null, () -> {}, 1);
      Classes.checkSynchronize(Await.PATIENCE);
      Application.processMessages();
      Classes.doneThreadSynchronization();
    }
  }

  @Test
  void aPluggedInLoopServesCallsWithOneTaskAtATime(@TempDir Path folder) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(MainLoop.class.getName()), ManualLoop.class.getName());
    String path = System.getProperty("java.class.path") + File.pathSeparator + folder;
    String out =
        Jvm.run(Jvm.main(List.of("-cp", path, "-Dtthread.freeze.warningMs=-1"), ManualLoop.class))
            .successOutput();
    assertThat(out.lines())
        .containsExactly("tasks for 100 calls: 1", "served on main", "tasks after a longWait: 1");
  }

  /** A loop that the JVM's first thread turns, one task at a time. */
  public static final class ManualLoop implements MainLoop {
    private static final Queue<Runnable> TASKS = new ConcurrentLinkedQueue<>();
    private static volatile Thread thread;

    @Override
    public boolean isLoopThread() {
      return Thread.currentThread() == thread;
    }

    @Override
    public Thread findLoopThread() {
      return thread;
    }

    @Override
    public void post(Runnable task) {
      TASKS.add(task);
    }

    public static void main(String[] args) {
      thread = Thread.currentThread();
      for (int i = 0; i < 100; i++) {
        TThread.forceQueue(null, () -> {});
      }
      System.out.println("tasks for 100 calls: " + TASKS.size());

      // A caller that waits for long takes the task for lost, and posts another.
      TThread.createAnonymousThread(
              () ->
                  TThread.synchronize(
                      null,
                      () -> System.out.println("served on " + Thread.currentThread().getName())))
          .start();
      Await.until("a second task is posted", () -> TASKS.size() >= 2);
      Requeuer requeuer = Requeuer.start();
      while (requeuer.rounds() < 10) {
        TASKS.remove().run();
      }
      System.out.println("tasks after a longWait: " + TASKS.size());
    }
  }
}
