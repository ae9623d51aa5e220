package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.Pipe;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Worker;

class InterruptTest {
  @RegisterExtension final Logs logs = new Logs();
  private final CountDownLatch inside = new CountDownLatch(1);

  private Worker interrupted(Worker.Body body) {
    Worker worker =
        Worker.started(
            self -> {
              inside.countDown();
              body.run(self);
            });
    Await.open(inside);
    worker.terminateAndInterrupt();
    worker.waitFor();
    return worker;
  }

  @Test
  void endsATakeSilently() {
    Worker worker = interrupted(self -> new LinkedBlockingQueue<>().take());
    assertThat(worker.isTerminated()).isTrue();
    assertThat(worker.hooks).containsExactly("execute", "terminatedSet");
    assertThat(worker.getFatalException()).isInstanceOf(InterruptedException.class);
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void endsAChannelReadSilently() throws Exception {
    Pipe pipe = Pipe.open();
    try (var source = pipe.source();
        var sink = pipe.sink()) {
      Worker worker = interrupted(self -> source.read(ByteBuffer.allocate(1)));
      assertThat(worker.getFatalException()).isInstanceOf(ClosedByInterruptException.class);
    }
    assertThat(logs.errors()).isEmpty();
  }

  @Test
  void anotherFailureIsStillLogged() {
    interrupted(
        self -> {
          Await.until("it is told", self::isTerminated);
          throw new IllegalStateException("unrelated");
        });
    assertThat(logs.errors()).singleElement().asString().contains("unrelated");
  }

  @Test
  void anInterruptFromElsewhereIsLogged() {
    Worker.started(
            self -> {
              Thread.currentThread().interrupt();
              inside.await();
            })
        .waitFor();
    assertThat(logs.errors()).singleElement().asString().contains("InterruptedException");
  }

  @Test
  void reachesNothingAfterExecute() {
    List<Boolean> flags = new CopyOnWriteArrayList<>();
    Worker worker =
        new Worker(
            self -> {
              self.terminateAndInterrupt();
              flags.add(Thread.currentThread().isInterrupted());
            }) {
          @Override
          protected void doTerminate() {
            flags.add(Thread.currentThread().isInterrupted());
            terminateAndInterrupt();
            flags.add(Thread.currentThread().isInterrupted());
          }
        };
    worker.start();
    worker.waitFor();
    assertThat(flags).containsExactly(true, false, false);
  }

  @Test
  void beforeTheStartItSkipsExecute() {
    Worker worker = new Worker(self -> {});
    worker.terminateAndInterrupt();
    worker.start();
    worker.waitFor();
    assertThat(worker.hooks).containsExactly("terminatedSet");
  }

  @Test
  void terminatedSetMayCallItSoThatFreeInterrupts() {
    Worker worker =
        new Worker(self -> new LinkedBlockingQueue<>().take()) {
          @Override
          protected void terminatedSet() {
            terminateAndInterrupt();
          }
        };
    worker.start();
    assertThat(worker.isStarted()).isTrue();
    worker.free();
    assertThat(worker.getFatalException()).isInstanceOf(InterruptedException.class);
  }

  @Test
  void aStandInRefuses() {
    assertThatThrownBy(TThread.current()::terminateAndInterrupt).isInstanceOf(EThread.class);
    assertThat(Thread.interrupted()).isFalse();
  }
}
