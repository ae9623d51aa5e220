package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Worker;

class LateOnTerminateTest {
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void warnsAndNamesTheCure() {
    Worker worker = Worker.started(self -> {});
    worker.waitFor();
    worker.setOnTerminate(null);
    assertThat(logs.warnings()).isEmpty();
    worker.setOnTerminate(thread -> {});
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("will never run", "before the thread starts", "warnsAndNamesTheCure");
  }

  @Test
  void aHandlerEitherRunsOrIsWarnedOf() {
    AtomicInteger ran = new AtomicInteger();
    for (int i = 0; i < 100; i++) {
      Worker worker = Worker.started(self -> {});
      TThread.spinWait(i * 50);
      worker.setOnTerminate(thread -> ran.incrementAndGet());
      worker.waitFor();
    }
    assertThat(ran.get() + logs.warnings().size()).isEqualTo(100);
  }

  @Test
  void warnsAlsoWhileTheOldHandlerRuns() {
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch set = new CountDownLatch(1);
    Worker worker = new Worker(self -> {});
    worker.setOnTerminate(
        thread -> {
          running.countDown();
          Await.open(set);
        });
    worker.start();
    Await.open(running);
    worker.setOnTerminate(thread -> {});
    set.countDown();
    worker.waitFor();
    assertThat(logs.warnings()).hasSize(1);
  }
}
