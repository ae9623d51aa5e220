package org.tthread.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.tthread.threading.TTask;

/** Starts a task and waits for its result. */
@State(Scope.Benchmark)
public class Tasks {
  /** On two cores the default would be a new thread for each task, which is no fair peer. */
  private final ForkJoinPool pool = new ForkJoinPool();

  @Benchmark
  public String ours() {
    return TTask.future(() -> "result").getValue();
  }

  @Benchmark
  public String completableFuture() {
    return CompletableFuture.supplyAsync(() -> "result", pool).join();
  }
}
