package org.tthread.tests.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Worker;

class SlowLogTest {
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
  void reportOutlastsTheExit() {
    assertThat(Jvm.run(Jvm.main(List.of("-Dtthread.check=true"), Program.class)).successOutput())
        .contains("ends while it holds");
  }
}
