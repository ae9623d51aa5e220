package org.tthread.internal.threads;

import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.SpinLock;

/** Lets an interrupt reach one piece of work, and nothing that its thread runs before or after. */
public final class InterruptScope extends SpinLock {
  private volatile boolean requested;

  // Guarded by the spin lock.
  private @Nullable Thread inside;
  private boolean pending;

  /** Interrupts the work: now, or when it begins or goes on. */
  public void interrupt() {
    spinLock();
    try {
      requested = true;
      pending = inside == null;
      if (inside != null) {
        inside.interrupt();
      }
    } finally {
      spinUnlock();
    }
  }

  /**
   * The current thread begins the work, or goes on with it and the flag that {@link #close} gave.
   */
  public void open(boolean interrupted) {
    spinLock();
    inside = Thread.currentThread();
    boolean due = interrupted || pending;
    pending = false;
    spinUnlock();
    if (due) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * The current thread ends the work or sets it aside. Clears its flag, and returns what that was.
   */
  public boolean close() {
    spinLock();
    inside = null;
    spinUnlock();
    return Thread.interrupted();
  }

  /** Whether a failure is just how a blocking call answered the interrupt, wrapped or not. */
  public boolean explains(Throwable failure) {
    // The limit stands in for a check that the causes form no ring.
    return requested
        && Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(16)
            .anyMatch(
                cause ->
                    cause instanceof InterruptedException
                        || cause instanceof ClosedByInterruptException
                        || cause instanceof FileLockInterruptionException
                        || cause.getClass() == InterruptedIOException.class);
  }
}
