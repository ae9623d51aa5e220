package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.watchdog.Findings.Frozen;
import org.tthread.internal.watchdog.FreezeReport.Sample;

/**
 * Finds out why the main thread is not idle, from one picture and a few more looks at its stack.
 */
public final class Examination {
  private static final int SAMPLES = 5;
  private static final int RETAKES = 3;

  private Examination() {}

  /**
   * Examines a loop that is known to have been silent so long. Returns null if it has come back.
   */
  static @Nullable FreezeReport ofSilentLoop(long silentNanos, BooleanSupplier stillSilent) {
    Thread main = LoopThread.find();
    String opening = "has not answered for " + TimeUnit.NANOSECONDS.toMillis(silentNanos) + " ms";
    Picture picture = steady(Camera::ofLoop);
    if (main == null || !stillSilent.getAsBoolean()) {
      return null;
    }
    return examine(
        picture,
        opening,
        25,
        () -> {
          Sample sample = new Sample(main.getState(), List.of(main.getStackTrace()));
          return stillSilent.getAsBoolean() ? sample : null;
        });
  }

  /** A thread on patrol would seem to be computing, and its wait would be missing. */
  private static Picture steady(Supplier<Picture> camera) {
    Picture picture = camera.get();
    for (int i = 0;
        i < RETAKES
            && picture.actors().values().stream().anyMatch(actor -> Frames.patrols(actor.stack()));
        i++) {
      Parker.nap(TimeUnit.MILLISECONDS.toNanos(10));
      picture = camera.get();
    }
    return picture;
  }

  /**
   * Examines a main thread of which nothing is known, for half a second unless it is idle sooner.
   *
   * @param camera takes a picture of all threads
   */
  public static @Nullable FreezeReport ofUnknown(Supplier<Picture> camera) {
    AtomicBoolean idle = new AtomicBoolean();
    FreezeReport report =
        examine(
            steady(camera),
            "was not idle at any of " + SAMPLES + " looks",
            125,
            () -> {
              Frozen again = Analysis.of(camera.get()).frozen();
              idle.set(again == null);
              return again == null ? null : sampleOf(again);
            });
    return idle.get() ? null : report;
  }

  /** The sampler gives null once the freeze is over. */
  private static @Nullable FreezeReport examine(
      Picture picture, String opening, long gapMs, Supplier<@Nullable Sample> sampler) {
    Frozen frozen = Analysis.of(picture).frozen();
    if (frozen == null) {
      return null;
    }
    List<Sample> samples = new ArrayList<>();
    for (Sample sample = sampleOf(frozen);
        sample != null && !sample.stack().isEmpty();
        sample = sampler.get()) {
      samples.add(sample);
      if (samples.size() == SAMPLES) {
        break;
      }
      Parker.nap(TimeUnit.MILLISECONDS.toNanos(gapMs));
    }
    return new FreezeReport(picture, frozen, samples, opening);
  }

  private static Sample sampleOf(Frozen frozen) {
    return new Sample(frozen.main().state(), frozen.main().stack());
  }
}
