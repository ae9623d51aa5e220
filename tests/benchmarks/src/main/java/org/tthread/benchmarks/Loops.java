package org.tthread.benchmarks;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.threading.TLoopResult;
import org.tthread.threading.TParallel;

/** A loop of 10,000 indices with 200 ns of work each, or on average, rising from nothing. */
@State(Scope.Benchmark)
@OperationsPerInvocation(Loops.COUNT)
public class Loops {
  static final int COUNT = 10_000;

  @Param("false")
  public boolean uneven;

  private IntConsumer body;

  @Setup
  public void setUp() {
    long tokens = Work.tokens(200);
    body =
        uneven ? index -> Work.perform(2 * tokens * index / COUNT) : index -> Work.perform(tokens);
  }

  @Benchmark
  public TLoopResult ours() {
    return TParallel.forRange(0, COUNT - 1, body);
  }

  @Benchmark
  public void intStream() {
    IntStream.range(0, COUNT).parallel().forEach(body);
  }
}
