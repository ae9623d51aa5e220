package org.tthread.benchmarks;

import java.util.concurrent.ArrayBlockingQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.classes.TThreadedQueue;

/** Pops items that a second thread pushes as fast as it can. */
@State(Scope.Benchmark)
public class BoundedQueue {
  @Param("10")
  public int depth;

  private TThreadedQueue<String> ours;
  private ArrayBlockingQueue<String> peer;

  @Setup
  public void startProducers() {
    ours = new TThreadedQueue<>(depth);
    peer = new ArrayBlockingQueue<>(depth);
    Crew.forever(() -> ours.pushItem("item"));
    Crew.forever(() -> peer.put("item"));
  }

  @Benchmark
  public String ours() {
    return ours.popItem();
  }

  @Benchmark
  public String arrayBlockingQueue() throws InterruptedException {
    return peer.take();
  }
}
