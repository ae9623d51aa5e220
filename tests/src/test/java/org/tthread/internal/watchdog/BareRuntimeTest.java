package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Jvm;

/** With no SLF4J provider, and with no module but java.base, failures are still told. */
class BareRuntimeTest {
  private static Jvm.Result runWithoutProvider(String... options) {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("logback"))
            .collect(Collectors.joining(File.pathSeparator));
    ProcessBuilder builder = Jvm.java(options);
    builder.command().addAll(List.of("-cp", classPath, Program.class.getName()));
    return Jvm.run(builder);
  }

  private static void assertAllIsTold(Jvm.Result result) {
    String deadlock = result.successOutput().strip();
    assertThat(deadlock).contains("Ann", "Bob", "left", "right");
    assertThat(result.err())
        .contains("crasher", "IllegalStateException: boom", "Program.crash(")
        .containsOnlyOnce("boom")
        .contains(deadlock)
        .doesNotContain("{}", "NoClassDefFoundError");
  }

  @Test
  void crashAndDeadlockReachStandardError() {
    assertAllIsTold(runWithoutProvider());
  }

  @Test
  void cycleIsBrokenWithJavaBaseAlone() {
    assertAllIsTold(runWithoutProvider("--limit-modules", "java.base"));
  }

  /** Uses nothing of the harness, which needs more modules. */
  static final class Program {
    private Program() {}

    public static void main(String[] arguments) {
      TThread crasher = TThread.createAnonymousThread(Program::crash);
      crasher.setThreadName("crasher");
      crasher.start();
      crasher.waitFor();

      Deadlocks.setDelay(Duration.ZERO);
      CriticalSection left = new CriticalSection("left");
      CriticalSection right = new CriticalSection("right");
      Phaser both = new Phaser(2);
      new Thread(() -> cross(left, both, right), "Ann").start();
      new Thread(() -> cross(right, both, left), "Bob").start();
    }

    private static void crash() {
      throw new IllegalStateException("boom");
    }

    private static void cross(CriticalSection held, Phaser both, CriticalSection wanted) {
      try (var guard = held.guard()) {
        both.arriveAndAwaitAdvance();
        wanted.guard().close();
      } catch (EDeadlock e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
