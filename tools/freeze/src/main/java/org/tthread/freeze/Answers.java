package org.tthread.freeze;

import java.util.stream.Collectors;
import org.tthread.internal.analysis.Findings;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.ThreadGraph;

/** What is said where there is no freeze to report. */
final class Answers {
  private static final int MAX_NAMES = 6;

  private Answers() {}

  static String idle(ThreadGraph graph, Findings findings, String when) {
    // AWT ends its thread a second after the last event, if no window is open.
    return graph
            .main()
            .map(
                main ->
                    "The main thread (" + main + ") is idle" + when + ": it is waiting for events.")
            .orElse(
                "The main thread is idle, or the program has none: there is no event dispatch thread just now.")
        + otherDeadlock(findings);
  }

  /** A cycle that spares the main thread may still be why nothing seems to happen. */
  static String otherDeadlock(Findings findings) {
    Frozen frozen = findings.frozen();
    if (findings.cycles().isEmpty() || (frozen != null && frozen.cycle() != null)) {
      return "";
    }
    return findings.cycles().get(0).members().stream()
        .limit(MAX_NAMES)
        .map(node -> "\n  " + node + ProgramCode.UNKNOWN.place(node.stack()))
        .collect(
            Collectors.joining(
                "", "\nOther threads are deadlocked, each waiting for the next:", ""));
  }
}
