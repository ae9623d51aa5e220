package org.tthread.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.MutexLock;
import org.tthread.syncobjs.TMonitor;
import org.tthread.sysutils.TMREWSync;

/** Leave happens-before enter. Each test has a new lock, so each races to create its lazy parts. */
public final class LockOrdering {
  private LockOrdering() {}

  /** The release store of the hold count, and the racy hints that steer spinning. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Section {
    final CriticalSection lock = new CriticalSection();
    int x;
    int y;

    @Actor
    public void write() {
      lock.enter();
      x = 1;
      y = 1;
      lock.leave();
    }

    @Actor
    public void read(II_Result r) {
      lock.enter();
      r.r1 = y;
      r.r2 = x;
      lock.leave();
    }
  }

  /** The unfenced leave against a waiter that goes to sleep: a lost wake-up would hang. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class SectionWithoutSpinning {
    final CriticalSection lock = new CriticalSection(0);
    int x;
    int y;

    @Actor
    public void write() {
      lock.enter();
      lock.enter();
      x = 1;
      y = 1;
      lock.leave();
      lock.leave();
    }

    @Actor
    public void read(II_Result r) {
      lock.enter();
      lock.enter();
      r.r1 = y;
      r.r2 = x;
      lock.leave();
      lock.leave();
    }
  }

  /** The guard is published by a race. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class SectionGuard {
    final CriticalSection lock = new CriticalSection();
    int x;
    int y;

    @Actor
    public void write() {
      try (var held = lock.guard()) {
        x = 1;
        y = 1;
      }
    }

    @Actor
    public void read(II_Result r) {
      try (var held = lock.guard()) {
        r.r1 = y;
        r.r2 = x;
      }
    }
  }

  /** The owner is a plain field, yet no thread takes another's hold for its own. */
  @JCStressTest
  @Outcome(
      id = {"1, 1", "1, 0", "0, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class SectionOwner {
    final CriticalSection lock = new CriticalSection();

    int attempt() {
      if (!lock.tryEnter()) {
        return 0;
      }
      int count = lock.getRecursionCount();
      lock.leave();
      return count;
    }

    @Actor
    public void first(II_Result r) {
      r.r1 = attempt();
    }

    @Actor
    public void second(II_Result r) {
      r.r2 = attempt();
    }
  }

  /** The hand-off of a MutexLock. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class HandOff {
    final MutexLock lock = new MutexLock();
    int x;
    int y;

    @Actor
    public void write() {
      lock.enter();
      x = 1;
      y = 1;
      lock.leave();
    }

    @Actor
    public void read(II_Result r) {
      lock.enter();
      r.r1 = y;
      r.r2 = x;
      lock.leave();
    }
  }

  /** The release stores that reopen the lock and free a slot, and the racy guards. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class WriteAndRead {
    final TMREWSync lock = new TMREWSync();
    int x;
    int y;

    @Actor
    public void write() {
      try (var held = lock.writeGuard()) {
        x = 1;
        y = 1;
      }
    }

    @Actor
    public void read(II_Result r) {
      try (var held = lock.readGuard()) {
        r.r1 = y;
        r.r2 = x;
      }
    }
  }

  /** Two readers that overlap move to the table; the version says which of them was overtaken. */
  @JCStressTest
  @Outcome(
      id = {"1, 2", "2, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Promotion {
    final TMREWSync lock = new TMREWSync();
    int x;

    int increment() {
      lock.beginRead();
      int seen = x;
      if (!lock.beginWrite()) {
        seen = x;
      }
      x = seen + 1;
      lock.endWrite();
      lock.endRead();
      return seen + 1;
    }

    @Actor
    public void first(II_Result r) {
      r.r1 = increment();
    }

    @Actor
    public void second(II_Result r) {
      r.r2 = increment();
    }
  }

  /** The race to give an object its monitor. */
  @JCStressTest
  @Outcome(
      id = {"0, 0", "1, 1"},
      expect = ACCEPTABLE)
  @Outcome(expect = FORBIDDEN)
  @State
  public static class Monitor {
    int x;
    int y;

    @Actor
    public void write() {
      TMonitor.enter(this);
      x = 1;
      y = 1;
      TMonitor.exit(this);
    }

    @Actor
    public void read(II_Result r) {
      TMonitor.enter(this);
      r.r1 = y;
      r.r2 = x;
      TMonitor.exit(this);
    }
  }
}
