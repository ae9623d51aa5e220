package org.tthread.internal.analysis;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;

/** A freeze in words: a sentence to act on, and then only the stacks that bear on it. */
public final class FreezeReport {
  // With these limits a report is a page or two, however many threads there are.
  private static final int MAX_CHAIN = 6;
  private static final int MAX_GROUPS = 5;
  private static final int MAX_NAMES = 3;
  private static final int MAX_PLACES = 3;
  private static final int INNER_FRAMES = 4;
  private static final int MAX_FRAMES = 14;

  /** One look at the main thread. */
  public record Sample(Thread.State state, List<StackTraceElement> stack) {}

  private final ThreadGraph graph;
  private final Frozen frozen;
  private final List<Sample> samples;
  private final String opening;

  /**
   * Words a finding.
   *
   * @param samples several looks at the main thread, the graph's among them
   * @param opening what is known of the length, to follow "The main thread"
   */
  public FreezeReport(ThreadGraph graph, Frozen frozen, List<Sample> samples, String opening) {
    this.graph = graph;
    this.frozen = frozen;
    this.samples = samples;
    this.opening = opening;
  }

  public boolean isDeadlock() {
    return frozen.cycle() != null;
  }

  /** Returns the threads that the report shows, the main thread first. */
  public List<ThreadNode> threads() {
    return Stream.concat(
            frozen.chain().stream(),
            Stream.concat(frozen.behind().stream(), frozen.suspects().stream())
                .flatMap(List::stream))
        .toList();
  }

  /** Returns the first sentence. */
  public String summary() {
    ThreadNode main = frozen.main();
    return "The main thread (%s) %s: it %s%s."
        .formatted(main, opening, isStill() ? doing(main) : "is at work", where(commonFrame()));
  }

  /** Whether this has another cause than an earlier report of the same freeze. */
  public boolean differsFrom(FreezeReport earlier) {
    Optional<String> before = earlier.commonFrame().map(StackFrames::method);
    boolean hasLeft =
        before.isPresent()
            && samples.stream()
                .flatMap(sample -> sample.stack().stream())
                .map(StackFrames::method)
                .noneMatch(before.get()::equals);
    boolean gotThrough =
        earlier.isBlocked()
            && samples.stream()
                .map(sample -> position(sample.stack()))
                .noneMatch(position(earlier.frozen.main().stack())::equals);
    return hasLeft
        || gotThrough
        || (isDeadlock() && !earlier.isDeadlock())
        || (isBlocked() && (!earlier.isBlocked() || !awaited().equals(earlier.awaited())));
  }

  /** Whether every sample found the main thread at the same thing. */
  public boolean isStill() {
    // A wait stays on its line, whereas a loop is caught on any of its method's.
    boolean computes = FreezeAnalysis.seemsToCompute(frozen.main());
    return samples.stream()
            .map(sample -> computes ? activity(sample) : position(sample.stack()))
            .distinct()
            .count()
        == 1;
  }

  private static String activity(Sample sample) {
    return StackFrames.application(sample.stack()).map(StackFrames::method).orElse("")
        + StackFrames.doesIo(sample.stack())
        + sample.state();
  }

  /**
   * Coarser than the stack, which a dump and a thread give differently, and a wait of ours varies.
   */
  private static String position(List<StackTraceElement> sample) {
    return where(StackFrames.application(sample))
        + StackFrames.doesIo(sample)
        + StackFrames.sleeps(sample);
  }

  private boolean isBlocked() {
    // The state of a wait of ours changes as the watchdog's check passes from thread to thread.
    WaitInfo waitInfo = frozen.main().waitInfo();
    return isStill()
        && (waitInfo == null
            ? ThreadGraph.isUntimed(frozen.main().state())
            : !waitInfo.mode().timed());
  }

  /**
   * Names what the main thread waits for, but not its holder, which may change as others pass it.
   */
  private String awaited() {
    WaitInfo waitInfo = frozen.main().waitInfo();
    return waitInfo == null ? "" : waitInfo.what();
  }

  /** Returns the application's innermost frame that was in every sample. */
  private Optional<StackTraceElement> commonFrame() {
    return frozen.main().stack().stream()
        .filter(StackFrames::isApplication)
        .filter(
            frame ->
                samples.stream()
                    .allMatch(
                        sample ->
                            sample.stack().stream()
                                .map(StackFrames::method)
                                .anyMatch(StackFrames.method(frame)::equals)))
        .findFirst()
        .or(() -> StackFrames.application(frozen.main().stack()));
  }

  private static String where(Optional<StackTraceElement> frame) {
    return frame
        .map(
            found ->
                " in "
                    + StackFrames.describe(found)
                    + (found.getLineNumber() < 0
                        ? ""
                        : "(" + found.getFileName() + ':' + found.getLineNumber() + ')'))
        .orElse(", with no method of the application on its stack");
  }

  private String doing(ThreadNode node) {
    WaitInfo waitInfo = node.waitInfo();
    List<ThreadNode> holders = graph.holdersOf(node);
    if (node.state() == Thread.State.TERMINATED) {
      return "has ended";
    }
    if (StackFrames.sleeps(node.stack())) {
      return "sleeps";
    }
    if (waitInfo != null && FreezeAnalysis.hasUnseenOwner(node, graph)) {
      return "waits for " + waitInfo.what() + ", whose owner has ended or is a virtual thread,";
    }
    if (waitInfo != null) {
      return "waits for "
          + waitInfo.what()
          + (holders.isEmpty() || waitInfo.what().endsWith(names(holders))
              ? ""
              : ", held up by " + names(holders) + ',');
    }
    if (FreezeAnalysis.seemsToCompute(node)) {
      List<ThreadNode> initializers =
          threads().stream()
              .filter(other -> other.id() != node.id() && StackFrames.initializes(other.stack()))
              .toList();
      return initializers.isEmpty()
          ? "is computing"
          : "is computing, or waits for a static initializer that "
              + names(initializers)
              + " is running,";
    }
    if (node.state() == Thread.State.RUNNABLE) {
      return "is doing I/O";
    }
    List<StackTraceElement> called = StackFrames.called(node.stack());
    return called.isEmpty()
        ? "waits"
        : "waits in " + StackFrames.method(called.get(called.size() - 1)) + ", called";
  }

  private static String names(List<ThreadNode> nodes) {
    int more = nodes.size() - MAX_NAMES;
    return more > 0
        ? WaitReports.names(nodes.subList(0, MAX_NAMES)) + " and " + more + " more"
        : WaitReports.names(nodes);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(summary());
    List<ThreadNode> chain = frozen.chain();
    List<ThreadNode> shown =
        chain.size() <= MAX_CHAIN
            ? chain
            : Stream.concat(
                    chain.stream().limit(MAX_CHAIN - 2), chain.stream().skip(chain.size() - 2))
                .toList();
    for (ThreadNode node : shown.subList(1, shown.size())) {
      text.append("\n  ")
          .append(node)
          .append(' ')
          .append(doing(node))
          .append(where(StackFrames.application(node.stack())));
    }
    if (shown.size() < chain.size()) {
      text.append("\n  (")
          .append(chain.size() - shown.size())
          .append(" more threads of this chain are left out)");
    }
    shown.stream()
        .map(ThreadNode::waitInfo)
        .map(waitInfo -> waitInfo == null ? null : waitInfo.hint())
        .filter(Objects::nonNull)
        .distinct()
        .forEach(hint -> text.append('\n').append(hint).append('.'));
    Cycle cycle = frozen.cycle();
    if (cycle != null) {
      text.append('\n').append(WaitReports.describe(cycle, MAX_CHAIN));
    }
    if (frozen.ownerless() != null) {
      text.append("\nThe wait of ")
          .append(frozen.ownerless())
          .append(" has no owner: any thread could end it.")
          .append(
              frozen.behind().isEmpty() && frozen.suspects().isEmpty()
                  ? " No other thread is in the application's code."
                  : " The likely ones are shown below.");
    }
    appendSamples(text);
    shown.forEach(node -> appendStack(text, List.of(node)));
    appendGroups(
        text, "These wait for the main thread, or for what it or its chain holds", frozen.behind());
    appendGroups(text, "These are in the application's code", frozen.suspects());
    return text.toString();
  }

  private void appendSamples(StringBuilder text) {
    ThreadNode main = frozen.main();
    if (isStill()
        && (main.state() != Thread.State.RUNNABLE || FreezeAnalysis.isBetweenSleeps(main))) {
      return;
    }
    text.append("\nWhere the time goes:");
    samples.stream()
        .map(Sample::stack)
        .collect(
            Collectors.groupingBy(FreezeReport::place, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MAX_PLACES)
        .forEach(
            entry ->
                text.append(
                    "\n  %d of %d samples%s"
                        .formatted(entry.getValue(), samples.size(), entry.getKey())));
  }

  private static String place(List<StackTraceElement> sample) {
    List<StackTraceElement> called = StackFrames.called(sample);
    return StackFrames.application(sample)
            .map(frame -> " in " + StackFrames.describe(frame))
            .orElse("")
        + (called.isEmpty() ? "" : ", at " + StackFrames.method(called.get(0)));
  }

  private void appendGroups(StringBuilder text, String title, List<List<ThreadNode>> groups) {
    if (!groups.isEmpty()) {
      text.append("\n\n").append(title).append(':');
      groups.stream().limit(MAX_GROUPS).forEach(group -> appendStack(text, group));
      // The rest get a line each, since the cause may be among them.
      List<List<ThreadNode>> rest =
          groups.subList(Math.min(MAX_GROUPS, groups.size()), groups.size());
      rest.stream()
          .limit(2 * MAX_FRAMES)
          .forEach(
              group ->
                  text.append('\n')
                      .append(names(group))
                      .append(where(StackFrames.application(group.get(0).stack()))));
      if (rest.size() > 2 * MAX_FRAMES) {
        text.append("\nand ")
            .append(rest.size() - 2 * MAX_FRAMES)
            .append(" more with other stacks");
      }
    }
  }

  /** Shows the innermost frames, and then the application's, each with the one that it called. */
  private static void appendStack(StringBuilder text, List<ThreadNode> group) {
    ThreadNode node = group.get(0);
    text.append('\n').append(names(group)).append(", ").append(node.state());
    List<StackTraceElement> stack =
        Stack.trim(node.stack()).stream().filter(frame -> !StackFrames.isGenerated(frame)).toList();
    boolean anyApplication = StackFrames.application(stack).isPresent();
    Set<StackTraceElement> printed = new HashSet<>();
    boolean skipping = false;
    for (int i = 0; i < stack.size(); i++) {
      boolean wanted =
          i < INNER_FRAMES
              || !anyApplication
              || StackFrames.isApplication(stack.get(i))
              || (i + 1 < stack.size() && StackFrames.isApplication(stack.get(i + 1)));
      boolean shown = wanted && printed.size() < MAX_FRAMES && printed.add(stack.get(i));
      if (shown || !skipping) {
        text.append(shown ? "\n\tat " + stack.get(i) : "\n\t...");
      }
      skipping = !shown;
    }
  }
}
