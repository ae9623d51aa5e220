package org.tthread.syncobjs;

import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Guard;
import org.tthread.kernel.TWaitResult;

/**
 * A recursive lock; {@link CriticalSection} has the rules. Delphi: {@code TCriticalSection}.
 *
 * <p>As in Delphi, {@link #enter} and {@link #leave} call {@link #acquire} and {@link #release}, so
 * a subclass overrides those two.
 */
public class TCriticalSection extends TSynchroObject {
  final CriticalSection section;

  /** Creates a section. Delphi: {@code Create}. */
  public TCriticalSection() {
    section = new CriticalSection();
  }

  /**
   * Creates a named section. Not in Delphi.
   *
   * @param name what messages and reports call it
   */
  public TCriticalSection(String name) {
    section = new CriticalSection(name);
  }

  /**
   * Enters, waiting for as long as it takes. Delphi: {@code Acquire}.
   *
   * @throws org.tthread.kernel.EDeadlock if the library breaks this wait
   */
  @Override
  public void acquire() {
    section.enter();
  }

  /**
   * Undoes one entry. Delphi: {@code Release}.
   *
   * @throws IllegalMonitorStateException if the current thread is not inside
   */
  @Override
  public void release() {
    section.leave();
  }

  /** The same as {@link #acquire}. Delphi: {@code Enter}. */
  public void enter() {
    acquire();
  }

  /** The same as {@link #release}. Delphi: {@code Leave}. */
  public void leave() {
    release();
  }

  /**
   * Enters unless another thread is inside. Delphi: {@code TryEnter}.
   *
   * @return whether the thread has entered
   */
  public boolean tryEnter() {
    return section.tryEnter();
  }

  /**
   * Enters, waiting for a limited time. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has entered
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryEnter(long timeoutMs) {
    return section.tryEnter(timeoutMs);
  }

  /**
   * As {@link #tryEnter(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether the thread has entered
   */
  public boolean tryEnter(Duration timeout) {
    return section.tryEnter(timeout);
  }

  /**
   * Enters, for {@code try (var held = section.guard())}, without calling {@link #acquire} or
   * {@link #release}. Not in Delphi.
   *
   * @return the guard, which leaves when closed
   */
  public Guard guard() {
    return section.guard();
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

  @Override
  public TWaitResult waitFor(long timeoutMs) {
    return tryEnter(timeoutMs) ? TWaitResult.SIGNALED : TWaitResult.TIMEOUT;
  }

  @Override
  public void free() {
    section.free();
  }

  @Override
  public String toString() {
    return section.toString();
  }
}
