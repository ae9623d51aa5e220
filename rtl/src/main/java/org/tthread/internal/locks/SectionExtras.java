package org.tthread.internal.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.VarHandles;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.waiting.Inspectable;
import org.tthread.internal.watchdog.Blocker;

/** What a section needs only once it has a name or has been contended. */
final class SectionExtras implements Blocker, Inspectable {
  /**
   * Up to 40 microseconds: a sleep and a wake-up in a virtual machine. Half lost a tenth in speed.
   */
  static final int MAX_SPINS = 2048;

  /** Enough for a hold of a few microseconds, or the section could not learn that spinning pays. */
  private static final int MIN_SPINS = 256;

  private static final VarHandle CONTENTIONS =
      VarHandles.handle(MethodHandles.lookup(), "contentions", long.class);

  private static final VarHandle TRACE =
      VarHandles.handle(MethodHandles.lookup(), "trace", LockUsage.class);

  final @Nullable String name;
  private volatile @Nullable LockUsage trace;

  /** The starving waiter that goes next. */
  volatile @Nullable Thread starving;

  private final AbstractSection section;
  private volatile long contentions;

  // Racy on purpose: it only steers spinning.
  private int spins = MAX_SPINS;

  SectionExtras(AbstractSection section, @Nullable String name) {
    this.section = section;
    this.name = name;
  }

  LockUsage currentTrace() {
    LockUsage known = trace;
    if (known == null || !known.isCurrent()) {
      TRACE.compareAndSet(
          this,
          known,
          section instanceof InnerSection writeSection
              ? new LockUsage(writeSection.whole, false)
              : new LockUsage(section, true));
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
      Inspectable.LISTED.add(
          section instanceof InnerSection writeSection ? writeSection.whole : this);
    }
  }

  long contentionCount() {
    return contentions;
  }

  List<Report.Stack> places() {
    LockUsage known = trace;
    return known == null ? List.of() : known.places();
  }

  @Override
  public @Nullable Status status() {
    return section.isFreed()
        ? null
        : new Status(
            toString(),
            section.owner(),
            section.holdCount(),
            List.of(),
            section.waiterCount(),
            section.spins(),
            section.entries(),
            contentions,
            List.of(this),
            places());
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
