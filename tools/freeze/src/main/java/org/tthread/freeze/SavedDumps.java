package org.tthread.freeze;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.watchdog.Programs;

/** Explains the dumps of one file. Each is a sample, and the last busy one gives the picture. */
final class SavedDumps {
  /** Of more dumps than this, the last are sampled. */
  private static final int MAX_SAMPLES = 256;

  private final Deque<Sample> samples = new ArrayDeque<>();
  private int dumps;
  private int withMain;
  private int busy;
  private @Nullable ThreadGraph shown;

  private SavedDumps() {}

  /** Returns the report. The exception's message is one line for the user. */
  static String explain(String text) throws IOException {
    SavedDumps saved = new SavedDumps();
    DumpParser.parse(text, saved::add);
    return saved.report();
  }

  private void add(ThreadGraph graph) {
    dumps++;
    ThreadNode main = graph.main().orElse(null);
    if (main == null) {
      return;
    }
    withMain++;
    boolean idle = StackFrames.awaitsEvents(main.stack());
    if (!idle) {
      busy++;
      samples.add(main.sample());
      if (samples.size() > MAX_SAMPLES) {
        samples.remove();
      }
    }
    shown = idle && busy > 0 ? shown : graph;
  }

  private String report() throws IOException {
    ThreadGraph graph = shown;
    if (graph == null) {
      throw new IOException(
          dumps == 0
              ? "it has no thread dump; save the output of jstack, jcmd or kill -3"
              : "its thread dump has no event dispatch thread (AWT-EventQueue), so it shows no Swing program");
    }
    Findings findings = GraphAnalysis.of(graph);
    Frozen frozen = findings.frozen();
    if (frozen == null) {
      return Answers.idle(graph, findings, withMain == 1 ? "" : " in all " + withMain + " dumps");
    }
    String opening =
        withMain == 1
            ? "was busy when the dump was taken"
            : "was busy in " + busy + " of " + withMain + " dumps";
    ProgramCode program =
        new ProgramCode(Programs.packages(System::getProperty), mainClass(graph), type -> null);
    return new FreezeReport(
            graph, frozen, new Evidence(opening, null, List.copyOf(samples), program))
        + Answers.otherDeadlock(findings);
  }

  /** In most Swing programs that thread has ended. */
  private static @Nullable String mainClass(ThreadGraph graph) {
    return graph.nodes().values().stream()
        .filter(node -> node.name().equals("main"))
        .flatMap(node -> node.stack().stream())
        .filter(frame -> frame.getMethodName().equals("main"))
        .map(StackTraceElement::getClassName)
        .findFirst()
        .orElse(null);
  }
}
