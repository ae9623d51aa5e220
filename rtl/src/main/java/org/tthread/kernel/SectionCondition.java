package org.tthread.kernel;

import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.tthread.internal.locks.ConditionWait;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.ConditionObject;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;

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
    ConditionWait.await(waiters, section, Timeouts.FOREVER, false);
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
    if (ConditionWait.await(waiters, section, Math.max(0, nanos), true) != WaitObject.TIMEOUT) {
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
