package org.tthread.internal.watchdog;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.support.Timeouts;

/** Notices that short stalls, none of them a freeze, leave the window dead. Used by one thread. */
final class RecentStalls {
  /** A shorter stall is not felt as one, whatever the limit. */
  private static final long SHORTEST_NANOS = 100_000_000;

  private static final int FEWEST = 3;

  /** They are judged over this many limits, of which they must take two thirds. */
  private static final int LIMITS = 3;

  private record Ended(long at, long nanos, List<Sample> samples) {}

  private final Deque<Ended> ended = new ArrayDeque<>();

  /**
   * Whether this run of stalls has been reported. A run ends when there has been none for a while.
   */
  private boolean reported;

  static boolean counts(long nanos, long limitNanos) {
    return nanos >= Math.max(SHORTEST_NANOS, limitNanos / 12);
  }

  static long period(long limitNanos) {
    return Math.min(limitNanos, Timeouts.FOREVER / 8) * LIMITS;
  }

  void add(long now, long nanos, List<Sample> samples, long limitNanos) {
    forgetBefore(now - nanos - period(limitNanos));
    if (counts(nanos, limitNanos)) {
      ended.add(new Ended(now, nanos, reported ? List.of() : samples));
    }
  }

  private void forgetBefore(long time) {
    ended.removeIf(stall -> stall.at() - time < 0);
    reported &= !ended.isEmpty();
  }

  /** Describes the run if, with a stall that has now lasted so long, it is due to be reported. */
  @Nullable String describeIfDue(long now, long nanos, long limitNanos) {
    long period = period(limitNanos);
    forgetBefore(now - period);
    if (reported || !counts(nanos, limitNanos) || ended.size() + 1 < FEWEST) {
      return null;
    }
    long dead = nanos;
    for (Ended stall : ended) {
      dead += Math.min(stall.nanos(), stall.at() - (now - period));
    }
    long span = Math.min(period, now - ended.getFirst().at() + ended.getFirst().nanos());
    return dead < period / 3 * 2
        ? null
        : "has stalled %s times, and has not answered for %s of the last %s ms"
            .formatted(
                ended.size() + 1,
                TimeUnit.NANOSECONDS.toMillis(Math.min(dead, span)),
                TimeUnit.NANOSECONDS.toMillis(span));
  }

  List<Sample> samplesWith(List<Sample> latest) {
    return Stream.concat(ended.stream().flatMap(stall -> stall.samples().stream()), latest.stream())
        .toList();
  }

  void markReported() {
    reported = true;
  }
}
