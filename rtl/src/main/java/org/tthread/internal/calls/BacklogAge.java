package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.watchdog.Backlog;
import org.tthread.internal.watchdog.Watchdog;

/**
 * Notices that calls wait for seconds although the event loop answers, because they come faster
 * than it runs them. Used by the loop's thread.
 */
final class BacklogAge {
  private static final long LOOK_NANOS = 100_000_000;

  /**
   * The oldest call must be older than the limit at so many looks in a row, as it is not after a
   * freeze.
   */
  private static final int LATE_LOOKS = 10;

  /** Of how many of the oldest calls the senders are counted. */
  private static final int COUNTED = 1000;

  private final MainQueue queue;
  private long lookedAt = Parker.nanoTime();
  private int lateLooks;

  BacklogAge(MainQueue queue) {
    this.queue = queue;
  }

  /** Called after each slice of calls. Never throws. */
  void check(long now) {
    try {
      if (!queue.SyncEvent.isSet()) {
        lateLooks = 0;
      } else if (now - lookedAt >= LOOK_NANOS) {
        lookedAt = now;
        look(now);
      }
    } catch (VirtualMachineError | LinkageError e) {
      // Calls must work without the watchdog.
    }
  }

  private void look(long now) {
    Backlog backlog = null;
    try (var held = queue.ThreadLock.guard()) {
      long age = queue.SyncList.ageOfOldest(now);
      boolean reported = lateLooks >= LATE_LOOKS;
      // One that hovers about the limit is still the same backlog.
      if (age < (reported ? Settings.freezeNanos / 2 : Settings.freezeNanos)) {
        lateLooks = 0;
      } else if (!reported && ++lateLooks == LATE_LOOKS) {
        backlog = new Backlog(queue.SyncList.size(), age, busiestSender());
      }
    }
    if (backlog != null) {
      Watchdog.get().freezes.report(backlog);
    }
  }

  private Thread busiestSender() {
    List<Thread> senders = new ArrayList<>();
    queue.SyncList.forEach(
        (chunk, slot, call) ->
            senders.add(requireNonNull(chunk.senders[slot])) && senders.size() < COUNTED);
    IdentityHashMap<Thread, Integer> counts = new IdentityHashMap<>();
    senders.forEach(sender -> counts.merge(sender, 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
