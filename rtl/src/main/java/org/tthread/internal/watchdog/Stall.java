package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.Profile;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.support.Parker;

/**
 * A stretch of time in which the main thread does not answer: how long it has lasted, and samples
 * of what the thread did. It becomes a freeze at the limit. Used by one thread.
 */
public final class Stall {
  /** By the limit there are this many samples, which tells 40 % of the time from 60. */
  private static final int SAMPLES_PER_LIMIT = 100;

  /** At this many, every other sample is dropped, and further ones are half as frequent. */
  private static final int MAX_SAMPLES = 256;

  private final GarbageCollection collection;
  private final long startedAt = Parker.nanoTime();
  private final long pausedAtStart;
  private final List<Sample> samples = new ArrayList<>();

  /** Samples share their frames, since the heap may be what is short. */
  private final Map<StackTraceElement, StackTraceElement> frames = new HashMap<>();

  private long lookedAt;
  private long pausedAtLook;
  private long observedNanos;
  private long peakBytes;
  private long sampleDueAt = startedAt;
  private int stride = 1;
  private boolean starved;

  // Where the last examination ended.
  private int examinedSamples;
  private long examinedAt = startedAt;
  private long pausedAtExamination;

  /**
   * Begins to follow a stall.
   *
   * @param earlierNanos how long it counts as having lasted already
   */
  public Stall(GarbageCollection collection, long earlierNanos) {
    this.collection = collection;
    observedNanos = earlierNanos;
    lookedAt = startedAt;
    pausedAtStart = collection.pausedNanos();
    pausedAtLook = pausedAtStart;
    pausedAtExamination = pausedAtStart;
  }

  /**
   * Returns its length so far, without the time for which the machine seems to have been suspended.
   */
  public long observedNanos() {
    return observedNanos;
  }

  /** Whether the collector leaves the threads next to no time, and probably next to no memory. */
  boolean isStarved() {
    return starved;
  }

  /** Sleeps until the next look is due, for a limit of this length. */
  public void rest(long limitNanos) {
    // Uneven, or a loop with the same period would always be caught at the same point.
    long gap = Math.max(Intervals.SHORTEST_PING, sampleGap(limitNanos));
    Parker.nap(Math.min(gap / 2 + ThreadLocalRandom.current().nextLong(gap), Intervals.PING));
  }

  private long sampleGap(long limitNanos) {
    return Math.min(limitNanos / SAMPLES_PER_LIMIT, Intervals.RAREST_READING) * stride;
  }

  /** Notes that the stall goes on, and takes a sample if one is due. */
  public void look(long limitNanos, Supplier<@Nullable Sample> sampler) {
    long now = Parker.nanoTime();
    long paused = collection.pausedNanos();
    // This thread was stopped too in a long gap. That counts if it was the collector's doing.
    long credible = Math.min(limitNanos / 2, 2 * Intervals.PING) + paused - pausedAtLook;
    observedNanos += Math.min(now - lookedAt, credible);
    if (paused != pausedAtLook) {
      peakBytes = Math.max(peakBytes, collection.usedBytes());
      starved =
          paused - pausedAtLook > (now - lookedAt) / 10 * 9
              && paused - pausedAtStart > limitNanos / 2;
    }
    lookedAt = now;
    pausedAtLook = paused;
    long gap = sampleGap(limitNanos);
    if ((gap < Intervals.PING / 2 || now - sampleDueAt >= 0) && !(starved && !samples.isEmpty())) {
      sampleDueAt = now + gap - Intervals.PING / 2;
      add(sampler.get());
    }
  }

  private void add(@Nullable Sample sample) {
    if (sample == null || sample.stack().isEmpty()) {
      return;
    }
    if (samples.size() == MAX_SAMPLES) {
      for (int i = MAX_SAMPLES - 1; i > 0; i -= 2) {
        samples.remove(i);
      }
      examinedSamples /= 2;
      stride *= 2;
      frames.clear();
    }
    samples.add(
        new Sample(
            sample.state(),
            sample.stack().stream()
                .map(frame -> frames.computeIfAbsent(frame, key -> key))
                .toList()));
  }

  List<Sample> samples() {
    return samples;
  }

  /** Returns what has been learnt since this was last asked. */
  public Evidence takeEvidence(String opening, ProgramCode program) {
    Evidence evidence =
        new Evidence(
            opening,
            lookedAt - examinedAt < Intervals.PING
                ? collection.blame(pausedAtLook - pausedAtStart, lookedAt - startedAt, peakBytes)
                : collection.blame(
                    pausedAtLook - pausedAtExamination, lookedAt - examinedAt, peakBytes),
            List.copyOf(samples.subList(examinedSamples, samples.size())),
            program);
    examinedSamples = samples.size();
    examinedAt = lookedAt;
    pausedAtExamination = pausedAtLook;
    return evidence;
  }

  /** Says that the freeze is over, after so long, and where its time went. */
  public String ending(long nanos, ProgramCode program) {
    String collector =
        collection.blame(pausedAtLook - pausedAtStart, lookedAt - startedAt, peakBytes);
    return "The main thread answers again, after "
        + TimeUnit.NANOSECONDS.toMillis(nanos)
        + " ms"
        + (collector == null ? "" : ", of which " + collector)
        + (samples.isEmpty()
            ? ""
            : ". Where the time went " + new Profile(samples, program).breakdown());
  }
}
