package org.tthread.benchmarks;

import java.awt.EventQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.classes.TThread;

/** Calls to the EDT, each awaited before the next, with some work between them. */
@State(Scope.Benchmark)
public class Synchronize {
  private final long[] counter = new long[32];

  @SuppressWarnings("UnnecessaryLambda") // One object for all calls, so that none allocates.
  private final Runnable call = () -> counter[16]++;

  @Param("0")
  public int nanos;

  private long tokens;

  @Setup
  public void setUp() {
    tokens = Work.tokens(nanos);
  }

  @Benchmark
  public void ours() {
    Work.perform(tokens);
    TThread.synchronize(null, call);
  }

  @Benchmark
  public void invokeAndWait() throws Exception {
    Work.perform(tokens);
    EventQueue.invokeAndWait(call);
  }
}
