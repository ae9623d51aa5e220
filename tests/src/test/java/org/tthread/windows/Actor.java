package org.tthread.windows;

import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Worker;

/** A thread that makes the calls it is given, one at a time. */
final class Actor {
  private final BlockingQueue<Runnable> calls = new LinkedBlockingQueue<>();
  private final CompletableFuture<Thread> thread = new CompletableFuture<>();
  private final BooleanSupplier ended;
  private volatile boolean exiting;

  Actor(boolean managed) {
    if (managed) {
      Worker worker = Worker.started(self -> serve());
      ended = () -> waitForSingleObject(worker.getHandle(), Await.PATIENCE) == WAIT_OBJECT_0;
    } else {
      Thread plain = new Thread(this::serve, "actor");
      plain.setDaemon(true);
      plain.start();
      ended = () -> !plain.isAlive();
    }
  }

  private void serve() {
    thread.complete(Thread.currentThread());
    try {
      while (!exiting) {
        calls.take().run();
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  void submit(Runnable call) {
    calls.add(call);
  }

  boolean isBlocked() {
    return Await.isBlocked(thread.join());
  }

  void exit() {
    submit(() -> exiting = true);
    Await.until("the actor ends", ended);
  }
}
