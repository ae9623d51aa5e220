package org.tthread.internal;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a section needs only once it has a name or has been contended. */
public final class DebugInfo implements Blocker, Inspectable {
  /** About the cost of parking and being woken, beyond which spinning cannot pay. */
  static final int MAX_SPINS = 1024;

  /** Never 0, or the section could not learn that spinning pays again. */
  private static final int MIN_SPINS = 32;

  final @Nullable String name;
  final @Nullable LockTrace trace;

  /** The starving waiter that goes next. */
  volatile @Nullable Thread heir;

  private final AbstractSection section;
  private final AtomicLong contentions = new AtomicLong();

  /** Racy on purpose: any value that was ever written will do. */
  private int spins = MAX_SPINS;

  DebugInfo(AbstractSection section, @Nullable String name, @Nullable LockTrace trace) {
    this.section = section;
    this.name = name;
    this.trace = trace;
  }

  int spins() {
    return spins;
  }

  void spinEnded(boolean entered) {
    int next = entered ? Math.min(spins * 2, MAX_SPINS) : Math.max(spins / 2, MIN_SPINS);
    if (next != spins) {
      spins = next;
    }
  }

  void contended() {
    if (contentions.getAndIncrement() == 0) {
      LockRegistry.add(inspectable());
    }
  }

  /** Returns how often a thread has found the lock taken and has spun or waited. */
  public long contentionCount() {
    return contentions.get();
  }

  /** Returns the recursion count. */
  public int recursionCount() {
    return section.holdCount();
  }

  /** Returns the spin count in force. */
  public int spinCount() {
    return section.spins();
  }

  @Override
  public DebugInfo section() {
    return this;
  }

  @Override
  public @Nullable Thread owner() {
    return section.owner();
  }

  @Override
  public int waiterCount() {
    return section.waiterCount();
  }

  @Override
  public long entryCount() {
    return section.entries();
  }

  @Override
  public boolean isFreed() {
    return section.isFreed();
  }

  @Override
  public @Nullable LockTrace trace() {
    return trace;
  }

  @Override
  public Kind kind() {
    return Kind.LOCK;
  }

  @Override
  public List<Thread> holders() {
    Thread owner = owner();
    return owner == null ? List.of() : List.of(owner);
  }

  @Override
  public Inspectable inspectable() {
    return section instanceof Gate gate ? gate.whole : this;
  }

  @Override
  public void recheck() {
    section.recheck();
  }

  @Override
  public Object parkBlocker() {
    return section;
  }

  @Override
  public String toString() {
    return section.toString();
  }
}
