package org.tthread.internal.watchdog;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;

/** A task that is posted to the event loop to find out whether the loop runs it. */
final class Ping implements Runnable {
  final long since;

  /** The watch that logs this freeze. */
  final AtomicReference<@Nullable FreezeWatcher> reporter = new AtomicReference<>();

  private final AtomicReference<@Nullable Ping> current;
  private final AtomicLong answeredAfter = new AtomicLong(-1);

  Ping(long since, AtomicReference<@Nullable Ping> current) {
    this.since = since;

    this.current = current;
  }

  @Override
  public void run() {
    answeredAfter.compareAndSet(-1, Parker.nanoTime() - since);
    current.compareAndSet(this, null);
  }

  boolean isAnswered() {
    return answeredAfter.get() >= 0;
  }

  /** Returns how long the loop has left, or did leave, this ping unanswered. */
  long nanos() {
    return isAnswered() ? answeredAfter.get() : Parker.nanoTime() - since;
  }
}
