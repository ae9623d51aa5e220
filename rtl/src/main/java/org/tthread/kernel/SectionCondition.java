package org.tthread.kernel;

import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.tthread.internal.ConditionObject;
import org.tthread.internal.Parker;
import org.tthread.internal.Timeouts;
import org.tthread.internal.Wait;
import org.tthread.internal.WaitObject;

/** A condition of {@link CriticalSection#asLock}. It has no spurious wake-ups. */
final class SectionCondition implements Condition {
  private final CriticalSection section;
  private final ConditionObject waiters = new ConditionObject();

  SectionCondition(CriticalSection section) {
    this.section = section;
  }

  @Override
  public void await() throws InterruptedException {
    waitForSignal(Timeouts.FOREVER);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return waitForSignal(unit.toNanos(time));
  }

  @Override
  public void awaitUninterruptibly() {
    waiters.await(section, Timeouts.FOREVER, false);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    long start = Parker.nanoTime();
    waitForSignal(nanos);
    return Math.max(0, nanos) - (Parker.nanoTime() - start);
  }

  @Override
  @SuppressWarnings("JavaUtilDate")
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    long end = Math.max(0, deadline.getTime());
    return waitForSignal(TimeUnit.MILLISECONDS.toNanos(end - System.currentTimeMillis()));
  }

  /** An interrupt that comes after the signal is left set, so that the signal is not lost. */
  private boolean waitForSignal(long nanos) throws InterruptedException {
    Wait.checkInterrupt();
    if (waiters.await(section, Math.max(0, nanos), true) != WaitObject.TIMEOUT) {
      return true;
    }
    Wait.checkInterrupt();
    return false;
  }

  @Override
  public void signal() {
    section.checkEntered("signal a condition of");
    waiters.signal();
  }

  @Override
  public void signalAll() {
    section.checkEntered("signal a condition of");
    waiters.signalAll();
  }
}
