package org.tthread.classes.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Inspector;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;
import org.tthread.threading.ITask;
import org.tthread.threading.TTask;

class CancellingTest {
  @RegisterExtension final Logs logs = new Logs();

  private final Duration warningDelay = Deadlocks.getWarningDelay();

  @AfterEach
  void restore() {
    Deadlocks.setWarningDelay(warningDelay);
  }

  @Test
  void terminateEndsASocketReadSilently() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
      CountDownLatch reading = new CountDownLatch(1);
      Worker reader =
          Worker.started(
              self -> {
                self.closeOnTerminate(socket);
                reading.countDown();
                self.setReturnValue(socket.getInputStream().read());
              });
      Await.open(reading);
      reader.free();
      assertThat(reader.getFatalException()).isInstanceOf(IOException.class);
      assertThat(logs.errors()).isEmpty();
    }
  }

  @Test
  void eachIsClosedOnceUnlessWithdrawnAndNoneHoldsUpAnother() {
    List<String> closed = new CopyOnWriteArrayList<>();
    CountDownLatch stuck = new CountDownLatch(1);
    Worker worker = new Worker(self -> {});
    worker.closeOnTerminate(stuck::await);
    worker.closeOnTerminate(() -> closed.add("withdrawn")).close();
    worker.closeOnTerminate(
        () -> {
          throw new IOException("cannot close");
        });
    worker.closeOnTerminate(() -> closed.add("early"));
    worker.terminate();
    worker.terminate();
    Await.until("they are closed", () -> !closed.isEmpty() && !logs.errors().isEmpty());
    worker.closeOnTerminate(() -> closed.add("late"));
    stuck.countDown();
    assertThat(closed).containsExactly("early", "late");
    assertThat(logs.errors()).singleElement().asString().contains("cannot close");
  }

  @Test
  void nothingIsClosedAfterExecuteAndAnUnrelatedFailureIsLogged() {
    AtomicBoolean closed = new AtomicBoolean();
    Worker worker =
        Worker.started(
            self -> {
              self.closeOnTerminate(() -> closed.set(true));
              throw new IOException("disk");
            });
    worker.waitFor();
    worker.terminate();
    Await.until("nothing is being closed", () -> !Threads.isAnyNamed("TThread close"));
    assertThat(closed).isFalse();
    assertThat(logs.errors()).singleElement().asString().contains("disk");
    assertThatThrownBy(() -> TThread.current().closeOnTerminate(() -> {}))
        .isInstanceOf(EThread.class);
  }

  @Test
  void workThatOutlastsItsCancellationIsExplainedWithWhatItWaitsFor() {
    Deadlocks.setWarningDelay(Duration.ofMillis(500));
    CountDownLatch mayEnd = new CountDownLatch(1);
    ITask child = TTask.run(() -> processRows(mayEnd));
    Worker parent = Worker.started(self -> child.waitFor());
    Await.until(
        "it is in a long wait",
        () ->
            Inspector.snapshot().threads().stream()
                .anyMatch(
                    thread -> thread.id() == parent.getThreadID() && !thread.heldUpBy().isEmpty()));
    parent.terminateAndInterrupt();
    Await.until("it is explained", () -> !logs.warnings().isEmpty());
    mayEnd.countDown();
    parent.free();
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("was told to stop 500 ms ago", "It waits for the end of task", "processRows");
  }

  private static void processRows(CountDownLatch mayEnd) {
    Await.open(mayEnd);
  }
}
