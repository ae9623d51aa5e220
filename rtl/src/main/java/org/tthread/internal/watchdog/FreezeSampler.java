package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.FreezeReport.Sample;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.support.Parker;
import org.tthread.internal.threads.EventLoopThread;

/** Finds out why the main thread is not idle, from one graph and a few more looks at its stack. */
public final class FreezeSampler {
  private static final int SAMPLES = 5;
  private static final int RETAKES = 3;

  private FreezeSampler() {}

  /**
   * Examines a loop that is known not to have answered for so long. Returns null if it has come
   * back.
   */
  static @Nullable FreezeReport ofFrozenLoop(
      Supplier<ThreadGraph> reader, long frozenNanos, BooleanSupplier stillFrozen) {
    Thread main = EventLoopThread.find();
    String opening = "has not answered for " + TimeUnit.NANOSECONDS.toMillis(frozenNanos) + " ms";
    ThreadGraph graph = steady(reader);
    if (main == null || !stillFrozen.getAsBoolean()) {
      return null;
    }
    return examine(
        graph,
        opening,
        25,
        () -> {
          Sample sample = new Sample(main.getState(), List.of(main.getStackTrace()));
          return stillFrozen.getAsBoolean() ? sample : null;
        });
  }

  /**
   * A waiter that is checking for the others would seem to be computing, and its wait would be
   * missing.
   */
  private static ThreadGraph steady(Supplier<ThreadGraph> reader) {
    ThreadGraph graph = reader.get();
    for (int i = 0;
        i < RETAKES && graph.nodes().values().stream().anyMatch(node -> keepsWatch(node.stack()));
        i++) {
      Parker.nap(TimeUnit.MILLISECONDS.toNanos(10));
      graph = reader.get();
    }
    return graph;
  }

  /**
   * Examines a main thread of which nothing is known, for half a second unless it is idle sooner.
   *
   * @param reader takes a graph of all threads
   */
  public static @Nullable FreezeReport ofUnknown(Supplier<ThreadGraph> reader) {
    AtomicBoolean idle = new AtomicBoolean();
    FreezeReport report =
        examine(
            steady(reader),
            "was not idle at any of " + SAMPLES + " looks",
            125,
            () -> {
              Frozen again = GraphAnalysis.of(reader.get()).frozen();
              idle.set(again == null);
              return again == null ? null : sampleOf(again);
            });
    return idle.get() ? null : report;
  }

  static boolean keepsWatch(List<StackTraceElement> stack) {
    return stack.stream()
        .anyMatch(
            frame ->
                frame.getMethodName().matches("keepWatch|begin")
                    && frame.getClassName().startsWith(FreezeSampler.class.getPackageName()));
  }

  /** The sampler gives null once the freeze is over. */
  private static @Nullable FreezeReport examine(
      ThreadGraph graph, String opening, long gapMs, Supplier<@Nullable Sample> sampler) {
    Frozen frozen = GraphAnalysis.of(graph).frozen();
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
    return new FreezeReport(graph, frozen, samples, opening);
  }

  private static Sample sampleOf(Frozen frozen) {
    return new Sample(frozen.main().state(), frozen.main().stack());
  }
}
