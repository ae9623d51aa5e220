package org.tthread.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a section needs only once it has a name or has been contended. */
final class DebugInfo implements Blocker {
  /** About the cost of parking and being woken, beyond which spinning cannot pay. */
  static final int MAX_SPINS = 1024;

  /** Never 0, or the section could not learn that spinning pays again. */
  private static final int MIN_SPINS = 32;

  final @Nullable String name;

  /** The starving waiter that goes next. */
  volatile @Nullable Thread heir;

  private final AbstractSection section;

  /** Racy on purpose: any value that was ever written will do. */
  private int spins = MAX_SPINS;

  DebugInfo(AbstractSection section, @Nullable String name) {
    this.section = section;
    this.name = name;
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

  @Override
  public List<Thread> holders() {
    Thread owner = section.owner();
    return owner == null ? List.of() : List.of(owner);
  }

  @Override
  public boolean isWatched() {
    return true;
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
