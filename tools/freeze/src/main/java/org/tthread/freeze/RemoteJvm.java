package org.tthread.freeze;

import java.io.File;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.RuntimeMXBean;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.management.MBeanServerConnection;
import org.jspecify.annotations.Nullable;
import org.tthread.diagnostics.Inspector;
import org.tthread.diagnostics.Snapshot;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.support.Parker;
import org.tthread.internal.watchdog.FreezeSampler;
import org.tthread.internal.watchdog.GarbageCollection;
import org.tthread.internal.watchdog.JmxThreads;
import org.tthread.internal.watchdog.Programs;
import org.tthread.internal.watchdog.ReportSchedule;
import org.tthread.internal.watchdog.Stall;

/** Examines a JVM from outside, with nothing but the JDK's own beans. */
final class RemoteJvm {
  /** A JVM that is asked more often than this spends a noticeable share of its time answering. */
  private static final long WATCH_NANOS = 100_000_000;

  private static final long LIMIT_NANOS = 2_000_000_000;

  private final ThreadMXBean threads;
  private final GarbageCollection collection;
  private final ProgramCode program;

  /** The event dispatch thread as it was last found. AWT may replace it. */
  private long mainId;

  RemoteJvm(MBeanServerConnection server) throws IOException {
    threads = ManagementFactory.getPlatformMXBean(server, ThreadMXBean.class);
    collection =
        GarbageCollection.of(
            ManagementFactory.getPlatformMXBeans(server, GarbageCollectorMXBean.class),
            ManagementFactory.getPlatformMXBean(server, MemoryMXBean.class));
    Map<String, String> properties =
        new HashMap<>(
            ManagementFactory.getPlatformMXBean(server, RuntimeMXBean.class).getSystemProperties());
    properties.compute(Programs.PACKAGES, System::getProperty);
    program = Programs.of(properties::get, classPath(properties)::findResource);
  }

  /** The JVM runs on this machine, so its jars can be looked into. No class is loaded from them. */
  private static URLClassLoader classPath(Map<String, String> properties) throws IOException {
    Path folder = Path.of(properties.getOrDefault("user.dir", ""));
    List<URL> entries = new ArrayList<>();
    for (String entry :
        properties.getOrDefault("java.class.path", "").split(File.pathSeparator, -1)) {
      entries.add(folder.resolve(entry).toUri().toURL());
    }
    return new URLClassLoader(entries.toArray(URL[]::new), null);
  }

  Snapshot snapshot() {
    return Inspector.snapshot(threads);
  }

  /** Returns why the main thread is frozen, or an empty string. */
  String freeze() {
    FreezeReport report = FreezeSampler.ofUnknown(this::graph, collection, program);
    return report == null ? "" : report.toString();
  }

  /** Answers for a main thread that has been found idle. */
  String idle() {
    ThreadGraph graph = graph();
    return Answers.idle(graph, GraphAnalysis.of(graph), "");
  }

  private ThreadGraph graph() {
    ThreadGraph graph = JmxThreads.allThreads(threads);
    mainId = graph.main().map(ThreadNode::id).orElse(0L);
    return graph;
  }

  /**
   * Waits for the main thread to be busy, and reports if it stays so. No task can be posted from
   * outside, so a freeze is a time in which no look finds it waiting for events.
   */
  void watchOnce(Consumer<String> out) {
    Parker.nap(mainId == 0 ? 10 * WATCH_NANOS : WATCH_NANOS);
    Sample sample = sampleIfBusy();
    if (sample == null) {
      return;
    }
    long start = Parker.nanoTime();
    Stall stall = new Stall(collection, 0);
    ReportSchedule schedule = new ReportSchedule();
    for (; sample != null; sample = sampleIfBusy()) {
      Sample seen = sample;
      stall.look(LIMIT_NANOS, () -> seen);
      if (schedule.takeTurn(stall.observedNanos(), LIMIT_NANOS)) {
        String opening =
            "has been busy for " + TimeUnit.NANOSECONDS.toMillis(Parker.nanoTime() - start) + " ms";
        FreezeReport report =
            FreezeSampler.ofFrozen(
                this::graph, stall.takeEvidence(opening, program), this::sampleIfBusy);
        if (report != null && schedule.accept(report, false)) {
          out.accept(report.toString());
        }
      }
      stall.rest(LIMIT_NANOS);
    }
    if (schedule.hasReported()) {
      out.accept(stall.ending(Parker.nanoTime() - start, program));
    }
  }

  private @Nullable Sample sampleIfBusy() {
    ThreadInfo info = mainId == 0 ? null : threads.getThreadInfo(mainId, Integer.MAX_VALUE);
    Sample sample =
        info != null
            ? new Sample(info.getThreadState(), List.of(info.getStackTrace()))
            : graph().main().map(ThreadNode::sample).orElse(null);
    return sample == null || StackFrames.awaitsEvents(sample.stack()) ? null : sample;
  }
}
