package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.LoggerFactory;
import org.tthread.classes.TThread;
import org.tthread.internal.support.Log;
import org.tthread.kernel.CriticalSection;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class SlowLogTest {
  @RegisterExtension final Logs logs = new Logs();

  /** Exits while its one finding is still in an appender. */
  static final class Program {
    private Program() {}

    public static void main(String[] arguments) {
      CountDownLatch exiting = new CountDownLatch(1);
      Runtime.getRuntime().addShutdownHook(new Thread(exiting::countDown));
      AppenderBase<ILoggingEvent> slow =
          new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
              Await.open(exiting);
              TThread.sleep(100);
              System.out.println(event.getFormattedMessage());
            }
          };
      slow.start();
      ((Logger) LoggerFactory.getLogger("org.tthread")).addAppender(slow);
      Worker.started(self -> new CriticalSection("leaked").enter()).waitFor();
      System.exit(0);
    }
  }

  @Test
  void reportWaitsForTheOneBeforeItButNotForEver() {
    CountDownLatch released = new CountDownLatch(1);
    Map<String, Long> begunAt = new ConcurrentHashMap<>();
    UnsynchronizedAppenderBase<ILoggingEvent> stuck =
        new UnsynchronizedAppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            begunAt.put(event.getFormattedMessage(), System.nanoTime());
            Await.open(released);
          }
        };
    stuck.start();
    Logger logger = (Logger) LoggerFactory.getLogger("org.tthread");
    logger.addAppender(stuck);
    try {
      long start = System.nanoTime();
      Log.warnAsync("first");
      Log.warnAsync("second");
      Await.until(
          "both have begun", () -> begunAt.keySet().containsAll(List.of("first", "second")));
      assertThat(Duration.ofNanos(begunAt.get("second") - start))
          .isGreaterThanOrEqualTo(Duration.ofSeconds(2));
    } finally {
      released.countDown();
      Await.until("both are written", () -> !Threads.isAnyNamed("TThread report"));
      logger.detachAppender(stuck);
    }
  }

  @Test
  void reportOutlastsTheExit() {
    assertThat(Jvm.run(Jvm.main(List.of("-Dtthread.check=true"), Program.class)).successOutput())
        .contains("ends while it holds");
  }
}
