package org.tthread.internal.watchdog;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.tthread.internal.support.Names;

/**
 * Calls that have waited for seconds although the main thread answers.
 *
 * @param sender the thread that has sent most of the oldest
 * @param logged set by the one watch that logs it
 */
public record Backlog(int calls, long ageNanos, Thread sender, AtomicBoolean logged) {
  public Backlog(int calls, long ageNanos, Thread sender) {
    this(calls, ageNanos, sender, new AtomicBoolean());
  }

  /** To follow "The main thread". */
  String opening() {
    return "is %s ms behind, with %s calls queued, the oldest mostly by %s"
        .formatted(TimeUnit.NANOSECONDS.toMillis(ageNanos), calls, Names.of(sender));
  }
}
