package org.tthread.kernel;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.AbstractSection;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Wait;

/**
 * A recursive lock with an owner. Delphi: {@code TRTLCriticalSection}.
 *
 * <pre>{@code
 * section.enter();
 * try {
 *   ...
 * } finally {
 *   section.leave();
 * }
 * }</pre>
 *
 * <p>Leaving happens-before every later entry. A contender spins briefly and then sleeps. When
 * woken it competes with newcomers; if it loses after having waited a millisecond, it goes next.
 *
 * <p>Entering or leaving a freed section throws {@link IllegalStateException}, and so does entering
 * more than {@link Integer#MAX_VALUE} times. A section cannot be serialized.
 */
@SuppressWarnings({"serial", "exports"}) // The base class adds nothing that a user can call.
public final class CriticalSection extends AbstractSection implements AutoCloseable {

  static {
    // Linking a call site allocates, so do it now rather than under contention on a full heap.
    new CriticalSection().rehearse();
  }

  /** Racy on purpose: views are immutable and interchangeable. */
  private @Nullable SectionAdapter view;

  /** Creates a section whose spin count adapts. Delphi: {@code InitializeCriticalSection}. */
  public CriticalSection() {
    super(null);
  }

  /**
   * Creates a named section whose spin count adapts. Not in Delphi.
   *
   * @param name what messages and reports call it
   */
  public CriticalSection(String name) {
    super(requireNonNull(name, "name"));
  }

  /**
   * Creates a section. Delphi: {@code InitializeCriticalSectionAndSpinCount}.
   *
   * @param spinCount as for {@link #setSpinCount}
   */
  public CriticalSection(int spinCount) {
    this();
    fixSpins(spinCount);
  }

  /**
   * Creates a named section. Not in Delphi.
   *
   * @param name what messages and reports call it
   * @param spinCount as for {@link #setSpinCount}
   */
  public CriticalSection(String name, int spinCount) {
    this(name);
    fixSpins(spinCount);
  }

  /**
   * Enters, waiting for as long as it takes. Delphi: {@code EnterCriticalSection}.
   *
   * @throws EDeadlock if the library breaks this wait
   */
  public void enter() {
    acquire(Timeouts.FOREVER, false, true);
  }

  /**
   * As {@link #enter}, but an interrupt ends the wait. Not in Delphi.
   *
   * @throws InterruptedException if the thread is interrupted before it has entered
   */
  public void enterInterruptibly() throws InterruptedException {
    tryEnterInterruptibly(Timeouts.FOREVER);
  }

  boolean tryEnterInterruptibly(long nanos) throws InterruptedException {
    Wait.checkInterrupt();
    if (acquire(nanos, true, true)) {
      return true;
    }
    Wait.checkInterrupt();
    return false;
  }

  /**
   * Enters unless another thread is inside, even ahead of waiters. Delphi: {@code
   * TryEnterCriticalSection}.
   *
   * @return whether the thread has entered
   */
  public boolean tryEnter() {
    return acquire(0, false, false);
  }

  /**
   * Enters, waiting for a limited time. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has entered
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public boolean tryEnter(long timeoutMs) {
    return acquire(Timeouts.toNanos(timeoutMs), false, true);
  }

  /**
   * As {@link #tryEnter(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether the thread has entered
   */
  public boolean tryEnter(Duration timeout) {
    return acquire(Timeouts.toNanos(timeout), false, true);
  }

  /**
   * Undoes one entry. Delphi: {@code LeaveCriticalSection}.
   *
   * @throws IllegalMonitorStateException if the current thread is not inside; {@link MutexLock}
   *     allows leaving on another thread
   */
  public void leave() {
    release();
  }

  /**
   * Enters, for {@code try (var held = section.guard())}. Not in Delphi.
   *
   * @return a guard that leaves when closed
   */
  public Guard guard() {
    Guard guard = view();
    enter();
    return guard;
  }

  /**
   * Enters, runs the action, and leaves. Not in Delphi.
   *
   * @param action what to do inside
   */
  public void runLocked(Runnable action) {
    enter();
    try {
      action.run();
    } finally {
      leave();
    }
  }

  /**
   * As {@link #runLocked}, for an action with a result. Not in Delphi.
   *
   * @param <T> the type of the result
   * @param action what to do inside
   * @return what it returned
   */
  public <T extends @Nullable Object> T getLocked(Supplier<T> action) {
    enter();
    try {
      return action.get();
    } finally {
      leave();
    }
  }

  /**
   * Returns this section as a lock that behaves like a non-fair {@link
   * java.util.concurrent.locks.ReentrantLock}, in its conditions, interrupts and timeouts too. Not
   * in Delphi.
   *
   * @return the view
   */
  public Lock asLock() {
    return view();
  }

  private SectionAdapter view() {
    SectionAdapter existing = view;
    if (existing == null) {
      existing = new SectionAdapter(this);
      view = existing;
    }
    return existing;
  }

  /**
   * Fixes how often a contender spins before it sleeps. On one processor it never spins. Delphi:
   * {@code SetCriticalSectionSpinCount}.
   *
   * @param spinCount the count; the top bit is not part of it, and creates the wait event now
   *     rather than at the first contention
   * @return the previous count
   * @throws IllegalStateException if the section has been freed
   */
  public int setSpinCount(int spinCount) {
    int previous = spins();
    fixSpins(spinCount);
    return previous;
  }

  /**
   * Returns the spin count. Delphi: {@code SpinCount}.
   *
   * @return the count that was set, or else the one that the section has adapted to
   */
  public int getSpinCount() {
    return spins();
  }

  /**
   * Returns the classic lock count, for monitoring. Delphi: {@code LockCount}.
   *
   * @return entries plus waiters minus one, so -1 when free
   */
  public int getLockCount() {
    return (int) Math.min((long) holdCount() + waiterCount() - 1, Integer.MAX_VALUE);
  }

  /**
   * Returns how often the owner has entered. Delphi: {@code RecursionCount}.
   *
   * @return the count, whichever thread asks; 0 when free
   */
  public int getRecursionCount() {
    return holdCount();
  }

  /**
   * Returns the thread that is inside. Delphi: {@code OwningThread}.
   *
   * @return the owner, or null
   */
  public @Nullable Thread getOwningThread() {
    return owner();
  }

  /**
   * Returns the name. Not in Delphi.
   *
   * @return the name, or null if the section has none
   */
  public @Nullable String getName() {
    return name();
  }

  /**
   * Makes the section unusable. Freeing again does nothing, and a section that is never freed leaks
   * nothing. Delphi: {@code DeleteCriticalSection}.
   *
   * @throws IllegalStateException if a thread is inside
   */
  public void free() {
    dispose();
  }

  /**
   * The same as {@link #free}, so {@code try (section)} and Kotlin's {@code section.use} do not
   * lock. Use {@link #guard} or {@link #runLocked}.
   */
  @Override
  public void close() {
    free();
  }

  void checkEntered(String action) {
    checkOwner(action);
  }

  @Override
  public String toString() {
    return Names.of("CriticalSection", name(), this);
  }
}
