package org.tthread.benchmarks;

import java.util.concurrent.Semaphore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.kernel.Event;
import org.tthread.kernel.TWaitResult;

/** A round trip to a second thread and back. */
@State(Scope.Benchmark)
public class PingPong {
  private final Event ping = new Event(false, false);
  private final Event pong = new Event(false, false);
  private final Semaphore serve = new Semaphore(0);
  private final Semaphore answer = new Semaphore(0);

  @Setup
  public void startPartners() {
    Crew.forever(
        () -> {
          ping.waitFor();
          pong.set();
        });
    Crew.forever(
        () -> {
          serve.acquireUninterruptibly();
          answer.release();
        });
  }

  @Benchmark
  public TWaitResult ours() {
    ping.set();
    return pong.waitFor();
  }

  @Benchmark
  public void semaphores() {
    serve.release();
    answer.acquireUninterruptibly();
  }
}
