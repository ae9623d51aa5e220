package org.tthread.internal.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.VarHandles;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.watchdog.Blocker;

/** What a section needs only once it has a name or has been contended. */
final class SectionInfo implements Blocker, Inspectable {
  /**
   * Up to 40 microseconds: a sleep and a wake-up in a virtual machine. Half lost a tenth in speed.
   */
  static final int MAX_SPINS = 2048;

  /** Enough for a hold of a few microseconds, or the section could not learn that spinning pays. */
  private static final int MIN_SPINS = 256;

  private static final VarHandle CONTENTIONS =
      VarHandles.handle(MethodHandles.lookup(), "contentions", long.class);

  private static final VarHandle TRACE =
      VarHandles.handle(MethodHandles.lookup(), "trace", LockTrace.class);

  final @Nullable String name;
  private volatile @Nullable LockTrace trace;

  /** The starving waiter that goes next. */
  volatile @Nullable Thread starving;

  private final AbstractSection section;
  private volatile long contentions;

  // Racy on purpose: it only steers spinning.
  private int spins = MAX_SPINS;

  SectionInfo(AbstractSection section, @Nullable String name) {
    this.section = section;
    this.name = name;
  }

  LockTrace currentTrace() {
    LockTrace known = trace;
    if (known == null || !known.isCurrent()) {
      TRACE.compareAndSet(
          this,
          known,
          section instanceof InnerSection writeSection
              ? new LockTrace(writeSection.whole, false)
              : new LockTrace(section, true));
    }
    return requireNonNull(trace);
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

  final ContentionBackoff pace = new ContentionBackoff();

  void contended() {
    if ((long) CONTENTIONS.getAndAdd(this, 1L) == 0) {
      LockRegistry.add(section instanceof InnerSection writeSection ? writeSection.whole : this);
    }
  }

  @Override
  public long contentionCount() {
    return contentions;
  }

  @Override
  public int recursionCount() {
    return section.holdCount();
  }

  @Override
  public int spinCount() {
    return section.spins();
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
  public WaitKind kind() {
    return WaitKind.LOCK;
  }

  @Override
  public List<Thread> holders() {
    Thread owner = EventLoopThread.standingFor(section.holder());
    return owner == null ? List.of() : List.of(owner);
  }

  @Override
  public List<Blocker> blockers() {
    return List.of(this);
  }

  @Override
  public boolean needsRecheck() {
    return section.holdCount() == 0;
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
