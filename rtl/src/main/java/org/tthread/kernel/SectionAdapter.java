package org.tthread.kernel;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A section as a {@link Lock} and as a {@link Guard}: one object, to keep the section small. */
final class SectionAdapter implements Lock, Guard {
  private final CriticalSection section;

  SectionAdapter(CriticalSection section) {
    this.section = section;
  }

  @Override
  public void lock() {
    section.enter();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    section.enterInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return section.tryEnter();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return section.tryEnterInterruptibly(Math.max(0, unit.toNanos(time)));
  }

  @Override
  public void unlock() {
    section.leave();
  }

  @Override
  public Condition newCondition() {
    return new SectionCondition(section);
  }

  @Override
  public void close() {
    section.leave();
  }

  @Override
  public String toString() {
    return section.toString();
  }
}
