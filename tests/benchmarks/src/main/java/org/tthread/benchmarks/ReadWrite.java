package org.tthread.benchmarks;

import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.tthread.sysutils.TMREWSync;

/** Reads of one value, with a share of writes and some work inside the lock. */
@State(Scope.Benchmark)
public class ReadWrite {
  @Param("0")
  public int writePercent;

  @Param("0")
  public int nanos;

  private long tokens;
  private final TMREWSync sync = new TMREWSync();
  private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
  private final StampedLock stamped = new StampedLock();
  private final long[] value = new long[32];

  /** A thread's place in its round of a hundred operations. */
  @State(Scope.Thread)
  public static class Turn {
    private int step;

    boolean writes(int percent) {
      step = step == 99 ? 0 : step + 1;
      return step < percent;
    }
  }

  @Setup
  public void setUp() {
    tokens = Work.tokens(nanos);
  }

  private long work(long result) {
    Work.perform(tokens);
    return result;
  }

  @Benchmark
  public long ours(Turn turn) {
    if (turn.writes(writePercent)) {
      sync.beginWrite();
      try {
        return work(value[16]++);
      } finally {
        sync.endWrite();
      }
    }
    sync.beginRead();
    try {
      return work(value[16]);
    } finally {
      sync.endRead();
    }
  }

  @Benchmark
  public long reentrantReadWriteLock(Turn turn) {
    if (turn.writes(writePercent)) {
      lock.writeLock().lock();
      try {
        return work(value[16]++);
      } finally {
        lock.writeLock().unlock();
      }
    }
    lock.readLock().lock();
    try {
      return work(value[16]);
    } finally {
      lock.readLock().unlock();
    }
  }

  @Benchmark
  public long stampedLock(Turn turn) {
    if (turn.writes(writePercent)) {
      long stamp = stamped.writeLock();
      try {
        return work(value[16]++);
      } finally {
        stamped.unlockWrite(stamp);
      }
    }
    long stamp = stamped.readLock();
    try {
      return work(value[16]);
    } finally {
      stamped.unlockRead(stamp);
    }
  }
}
