package org.tthread.internal.analysis;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.LostHolder;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;

/** Puts findings into words. */
public final class WaitReports {
  /** Of a lock's readers, how many a warning shows. */
  private static final int MAX_HOLDERS = 8;

  private WaitReports() {}

  /** Describes a cycle. {@code outcome} is its last line. */
  public static Report of(Cycle cycle, String outcome) {
    return new Report(
        describe(cycle, Integer.MAX_VALUE) + "\n" + outcome,
        cycle.members().stream().map(Stack::of).toList());
  }

  /** Gives a line to each member of a cycle, up to a limit. */
  static String describe(Cycle cycle, int limit) {
    StringBuilder message = new StringBuilder("Deadlock:");
    List<ThreadNode> members = cycle.members();
    ThreadNode previous = members.get(members.size() - 1);
    for (ThreadNode member : members.subList(0, Math.min(limit, members.size()))) {
      message.append(
          "\n  %s %s and waits for %s"
              .formatted(
                  member,
                  GraphAnalysis.waitOf(previous).holderRole(),
                  GraphAnalysis.waitOf(member).what()));
      previous = member;
    }
    return message
        + (members.size() > limit ? "\n  and " + (members.size() - limit) + " more" : "");
  }

  public static Report of(LostHolder lost) {
    boolean exiting = lost.holder().exiting();
    return new Report(
        "Deadlock: %s waits for %s, but %s %s"
            .formatted(
                lost.waiter(),
                GraphAnalysis.waitOf(lost.waiter()).what(),
                lost.holder(),
                exiting
                    ? "is inside System.exit and will not return"
                    : "has ended without releasing it"),
        exiting ? List.of(Stack.of(lost.holder())) : List.of());
  }

  public static Report ofLongWait(ThreadNode waiter, List<ThreadNode> allHolders) {
    WaitInfo waitInfo = GraphAnalysis.waitOf(waiter);
    List<ThreadNode> holders = allHolders.stream().limit(MAX_HOLDERS).toList();
    StringBuilder message =
        new StringBuilder(
            "%s has waited %d ms for %s, and waits on"
                .formatted(
                    waiter, TimeUnit.NANOSECONDS.toMillis(waitInfo.nanos()), waitInfo.what()));
    if (!holders.isEmpty()) {
      message.append(". It is held up by ").append(names(holders));
    }
    if (waitInfo.hint() != null) {
      message.append(". ").append(waitInfo.hint());
    }
    return new Report(
        message.toString(),
        Stream.concat(holders.stream(), Stream.of(waiter)).map(Stack::of).toList());
  }

  /**
   * Says what a thread that was told to stop is doing, with the stacks of those that it waits for.
   */
  public static Report ofCancelled(ThreadNode thread, ThreadGraph graph, long nanos) {
    WaitInfo waitInfo = thread.waitInfo();
    return new Report(
        "%s was told to stop %d ms ago, and is still running%s%s"
            .formatted(
                thread,
                TimeUnit.NANOSECONDS.toMillis(nanos),
                StackFrames.application(thread.stack())
                    .map(frame -> " in " + StackFrames.describe(frame))
                    .orElse(""),
                (waitInfo == null ? "" : ". It waits for " + waitInfo.what())
                    + ". To end a wait or a read, see closeOnTerminate and Progress.closeOnCancel"),
        graph.nodes().values().stream().limit(MAX_HOLDERS).map(Stack::of).toList());
  }

  static String names(List<ThreadNode> nodes) {
    return nodes.stream().map(ThreadNode::toString).collect(Collectors.joining(", "));
  }
}
