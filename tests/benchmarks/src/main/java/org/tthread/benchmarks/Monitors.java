package org.tthread.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.tthread.syncobjs.TMonitor;

/** Enter, count and exit on an ordinary object. */
@State(Scope.Benchmark)
public class Monitors {
  private final Object object = new Object();
  private final long[] counter = new long[32];

  @Benchmark
  public void ours() {
    TMonitor.enter(object);
    try {
      counter[16]++;
    } finally {
      TMonitor.exit(object);
    }
  }

  @Benchmark
  public void synchronizedBlock() {
    synchronized (object) {
      counter[16]++;
    }
  }
}
