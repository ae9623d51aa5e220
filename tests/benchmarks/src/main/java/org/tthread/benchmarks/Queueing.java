package org.tthread.benchmarks;

import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import javax.swing.SwingWorker;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.tthread.classes.TThread;

/** A burst of calls to the EDT, timed until the last has run. */
@State(Scope.Benchmark)
@OperationsPerInvocation(Queueing.BURST)
public class Queueing {
  static final int BURST = 100_000;

  private final Semaphore done = new Semaphore(0);
  private final int[] counter = new int[64];

  @SuppressWarnings("UnnecessaryLambda") // One object for all calls, so that none allocates.
  private final Runnable call =
      () -> {
        if (++counter[32] == BURST) {
          counter[32] = 0;
          done.release();
        }
      };

  private void burst(Consumer<Runnable> sender) {
    for (int i = 0; i < BURST; i++) {
      sender.accept(call);
    }
    done.acquireUninterruptibly();
  }

  @Benchmark
  public void ours() {
    burst(each -> TThread.queue(null, each));
  }

  @Benchmark
  public void invokeLater() {
    burst(EventQueue::invokeLater);
  }

  @Benchmark
  public void swingWorkerPublish() {
    burst(new Publisher()::send);
  }

  private static final class Publisher extends SwingWorker<Void, Runnable> {
    void send(Runnable call) {
      publish(call);
    }

    @Override
    protected Void doInBackground() {
      return null;
    }

    @Override
    protected void process(List<Runnable> calls) {
      calls.forEach(Runnable::run);
    }
  }
}
