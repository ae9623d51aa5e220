package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.EventLoopThread;

/** Finds out why the main thread is not idle, from one graph and some looks at its stack. */
public final class FreezeSampler {
  private static final int FEWEST_SAMPLES = 5;
  private static final int RETAKES = 3;

  /** How long a main thread of which nothing is known is looked at. */
  private static final long EXAMINATION_NANOS = 500_000_000;

  private FreezeSampler() {}

  /** Looks at the event loop's thread. */
  static @Nullable Sample sampleLoop() {
    Thread main = EventLoopThread.find();
    return main == null ? null : new Sample(main.getState(), List.of(main.getStackTrace()));
  }

  /**
   * Examines a main thread that is known not to answer. Returns null if it has come back.
   *
   * @param reader takes a graph of all threads
   * @param sampler adds to the evidence if that has too few samples; gives null once the freeze is
   *     over
   */
  public static @Nullable FreezeReport ofFrozen(
      Supplier<ThreadGraph> reader, Evidence evidence, Supplier<@Nullable Sample> sampler) {
    ThreadGraph graph = steady(reader);
    Frozen frozen = GraphAnalysis.of(graph).frozen();
    if (frozen == null || sampler.get() == null) {
      return null;
    }
    List<Sample> samples = new ArrayList<>(evidence.samples());
    samples.add(frozen.main().sample());
    while (samples.size() < FEWEST_SAMPLES) {
      Parker.nap(TimeUnit.MILLISECONDS.toNanos(25));
      Sample sample = sampler.get();
      if (sample == null || sample.stack().isEmpty()) {
        break;
      }
      samples.add(sample);
    }
    return new FreezeReport(graph, frozen, evidence.withSamples(samples));
  }

  /**
   * Examines a main thread of which nothing is known, for half a second unless it is idle sooner.
   */
  public static @Nullable FreezeReport ofUnknown(
      Supplier<ThreadGraph> reader, GarbageCollection collection, ProgramCode program) {
    ThreadGraph graph = steady(reader);
    Stall stall = new Stall(collection, 0);
    for (int look = 1; ; look++) {
      Frozen frozen = GraphAnalysis.of(graph).frozen();
      if (frozen == null) {
        return null;
      }
      stall.look(EXAMINATION_NANOS, frozen.main()::sample);
      if (look == FEWEST_SAMPLES) {
        return new FreezeReport(
            graph,
            frozen,
            stall.takeEvidence("was not idle at any of " + look + " looks", program));
      }
      Parker.nap(EXAMINATION_NANOS / (FEWEST_SAMPLES - 1));
      graph = look == FEWEST_SAMPLES - 1 ? steady(reader) : reader.get();
    }
  }

  /** Takes one sample and reads no other thread, since each kilobyte may take a collection. */
  static @Nullable FreezeReport brief(String opening, @Nullable String collector) {
    Thread thread = EventLoopThread.find();
    if (thread == null) {
      return null;
    }
    ThreadNode main =
        new ThreadNode(
            ThreadIds.of(thread),
            thread.getName(),
            thread.getState(),
            true,
            false,
            null,
            List.of(thread.getStackTrace()));
    boolean idle = main.stack().isEmpty() || StackFrames.awaitsEvents(main.stack());
    return ofAnswering(
        ThreadGraph.of(List.of(main)),
        new Evidence(
            opening, collector, idle ? List.of() : List.of(main.sample()), ProgramCode.UNKNOWN),
        0);
  }

  /** Reports on a main thread that answers just now, with a thread that is at fault, if any. */
  static @Nullable FreezeReport ofAnswering(ThreadGraph graph, Evidence evidence, long suspectId) {
    List<List<ThreadNode>> suspects =
        Stream.ofNullable(graph.nodes().get(suspectId))
            .filter(node -> !node.main())
            .map(List::of)
            .toList();
    ThreadNode main = graph.main().orElse(null);
    if (main == null) {
      return null;
    }
    // What it does now is beside the point.
    List<Sample> samples = evidence.samples();
    Sample last = samples.isEmpty() ? main.sample() : samples.get(samples.size() - 1);
    ThreadNode sampled =
        new ThreadNode(main.id(), main.name(), last.state(), true, false, null, last.stack());
    return new FreezeReport(
        graph, new Frozen(List.of(sampled), null, null, List.of(), suspects), evidence);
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

  static boolean keepsWatch(List<StackTraceElement> stack) {
    return stack.stream()
        .anyMatch(
            frame ->
                frame.getMethodName().matches("keepWatch|begin")
                    && frame.getClassName().equals(Watchdog.class.getName()));
  }
}
