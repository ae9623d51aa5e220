package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.sendMessage;

import java.awt.EventQueue;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.windows.HWND;

class SecondJvmTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hooksThatWaitForTheExitingThreadDoNotHangTheExit(boolean logOnly) {
    Jvm.Result result =
        Jvm.run(Jvm.main(List.of("-Dtthread.deadlock.logOnly=" + logOnly), Exiting.class));
    assertThat(result.successOutput())
        .contains("section: EDeadlock", "writer: EDeadlock", "call: EThread", "send: returned");
  }

  @Test
  void theStandardToolsSeeTheSynchronizeCycle() {
    try (Jvm jvm = new Jvm(Jvm.main(List.of("-Dtthread.deadlock.logOnly=true"), Frozen.class))) {
      jvm.awaitOutput("deadlocked: 2");
      // Waiters wake twice a second, and a dump may catch one awake.
      Await.until(
          "jstack finds the deadlock",
          () ->
              Jvm.run(new ProcessBuilder(Jvm.tool("jstack"), Long.toString(jvm.pid())))
                  .successOutput()
                  .matches(
                      "(?s).*Found one Java-level deadlock.*CriticalSection\\),\\s+which is held by \"worker\".*"));
    }
  }

  static final class Exiting {
    public static void main(String[] args) {
      Classes.initThreadSynchronization();
      CriticalSection section = new CriticalSection();
      TMREWSync shared = new TMREWSync();
      hook("section", section::enter);
      hook("writer", shared::beginWrite);
      hook("call", () -> TThread.synchronize(null, () -> {}));
      HWND hwnd = allocateHWnd(message -> {});
      hook("send", () -> sendMessage(hwnd, WM_USER, 0, 0));
      section.enter();
      shared.beginRead();
      System.exit(0);
    }

    private static void hook(String name, Runnable wait) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    try {
                      wait.run();
                      System.out.println(name + ": returned");
                    } catch (EDeadlock | EThread e) {
                      System.out.println(name + ": " + e.getClass().getSimpleName());
                    }
                  }));
    }
  }

  static final class Frozen {
    public static void main(String[] args) {
      CriticalSection section = new CriticalSection();
      new Thread(
              () -> {
                section.enter();
                EventQueue.invokeLater(section::enter);
                TThread.synchronize(null, () -> {});
              },
              "worker")
          .start();
      Await.until(
          "the JVM finds the deadlock",
          () -> {
            long[] ids = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
            return ids != null && ids.length == 2;
          });
      System.out.println("deadlocked: 2");
    }
  }
}
