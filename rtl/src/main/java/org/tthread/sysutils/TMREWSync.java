package org.tthread.sysutils;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.ReadWriteCore;
import org.tthread.internal.support.Timeouts;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Guard;

/**
 * A lock for many readers or one writer, in which a reader may become the writer. Delphi: {@code
 * TMREWSync}.
 *
 * <ul>
 *   <li>Reads and writes nest, and a writer may read. A nested read never waits.
 *   <li>A reader that calls {@link #beginWrite} may lose its read hold while it waits, so two that
 *       promote together succeed in turn. The result tells whether it must read again. It has its
 *       read hold back after {@link #endWrite}.
 *   <li>Neither readers nor writers starve, and readers do not slow each other down.
 *   <li>The end of a write happens-before every later hold, and the end of a read happens-before
 *       every later write.
 * </ul>
 *
 * <p>Using a freed lock throws {@link IllegalStateException}. The library may break a wait that has
 * no timeout: {@link EDeadlock} says when.
 */
public class TMREWSync implements IReadWriteSync, AutoCloseable {
  private final ReadWriteCore core;

  // Racy on purpose: guards are immutable and interchangeable.
  private @Nullable Guard readGuard;
  private @Nullable Guard writeGuard;

  /** Creates a lock. Delphi: {@code Create}. */
  public TMREWSync() {
    core = new ReadWriteCore("TMREWSync", null);
  }

  /**
   * Creates a named lock. Not in Delphi.
   *
   * @param name what messages and reports call it
   */
  public TMREWSync(String name) {
    core = new ReadWriteCore("TMREWSync", requireNonNull(name, "name"));
  }

  @Override
  public void beginRead() {
    core.beginRead(Timeouts.FOREVER);
  }

  /**
   * Takes a read hold, waiting for a limited time. Not in Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has the hold
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryBeginRead(long timeoutMs) {
    return core.beginRead(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #tryBeginRead(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether the thread has the hold
   */
  public boolean tryBeginRead(Duration timeout) {
    return core.beginRead(Timeouts.toNanos(timeout));
  }

  @Override
  public void endRead() {
    core.endRead();
  }

  @Override
  public boolean beginWrite() {
    return core.beginWrite();
  }

  /**
   * Takes a write hold, waiting for a limited time. Not in Delphi.
   *
   * <p>A reader keeps its read hold throughout, so what it has read is still true whatever the
   * result. For the same reason it cannot succeed while another writer is waiting for it; with an
   * {@code INFINITE} timeout it then fails at once, rather than deadlock.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has the hold
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public boolean tryBeginWrite(long timeoutMs) {
    return core.tryBeginWrite(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #tryBeginWrite(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether the thread has the hold
   */
  public boolean tryBeginWrite(Duration timeout) {
    return core.tryBeginWrite(Timeouts.toNanos(timeout));
  }

  @Override
  public void endWrite() {
    core.endWrite();
  }

  /**
   * Begins a read, for {@code try (var held = lock.readGuard())}. Not in Delphi.
   *
   * @return the guard, which ends the read when closed
   */
  public Guard readGuard() {
    Guard guard = readGuard;
    if (guard == null) {
      guard = this::endRead;
      readGuard = guard;
    }
    beginRead();
    return guard;
  }

  /**
   * Begins a write, for {@code try (var held = lock.writeGuard())}. A reader that promotes this way
   * must assume that another thread wrote first. Not in Delphi.
   *
   * @return the guard, which ends the write when closed
   */
  public Guard writeGuard() {
    Guard guard = writeGuard;
    if (guard == null) {
      guard = this::endWrite;
      writeGuard = guard;
    }
    beginWrite();
    return guard;
  }

  /**
   * Returns a number that changes as each outermost write begins. Delphi: {@code RevisionLevel}.
   *
   * @return the number of writes so far, which may wrap around
   */
  public int getRevisionLevel() {
    return core.revisionLevel();
  }

  /**
   * Makes the lock unusable. Freeing again does nothing. Delphi: {@code Free}.
   *
   * @throws IllegalStateException if a thread is reading or writing
   */
  public void free() {
    core.free();
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }

  @Override
  public String toString() {
    return core.toString();
  }
}
