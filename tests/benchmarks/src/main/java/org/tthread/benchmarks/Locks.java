package org.tthread.benchmarks;

import com.google.common.util.concurrent.Monitor;
import java.util.concurrent.locks.ReentrantLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.kernel.CriticalSection;

/** Enter, count, leave, with some work inside the lock and as much outside. */
@State(Scope.Benchmark)
public class Locks {
  @Param("0")
  public int nanos;

  private final CriticalSection section = new CriticalSection();
  private final ReentrantLock lock = new ReentrantLock();
  private final Object object = new Object();
  private final Monitor monitor = new Monitor();
  private long tokens;

  /** In the middle of an array, so that it shares a cache line with no lock and no field above. */
  private final long[] counter = new long[32];

  @Setup
  public void setUp() {
    tokens = Work.tokens(nanos);
  }

  private void inside() {
    counter[16]++;
    Work.perform(tokens);
  }

  @Benchmark
  public void ours() {
    section.enter();
    try {
      inside();
    } finally {
      section.leave();
    }
    Work.perform(tokens);
  }

  @Benchmark
  public void reentrantLock() {
    lock.lock();
    try {
      inside();
    } finally {
      lock.unlock();
    }
    Work.perform(tokens);
  }

  @Benchmark
  public void synchronizedBlock() {
    synchronized (object) {
      inside();
    }
    Work.perform(tokens);
  }

  @Benchmark
  public void guavaMonitor() {
    monitor.enter();
    try {
      inside();
    } finally {
      monitor.leave();
    }
    Work.perform(tokens);
  }
}
