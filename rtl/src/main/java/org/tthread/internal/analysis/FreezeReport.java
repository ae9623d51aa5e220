package org.tthread.internal.analysis;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;

/** A freeze in words: a sentence to act on, and then only the stacks that bear on it. */
public final class FreezeReport {
  // With these limits a report is a page or two, however many threads there are.
  private static final int MAX_CHAIN = 6;
  private static final int MAX_GROUPS = 5;
  private static final int MAX_NAMES = 3;
  private static final int MAX_OTHERS = 28;
  private static final int MAIN_FRAMES = 20;
  private static final int OTHER_FRAMES = 8;

  /** Once a report has this many lines, a further thread gets a line and no stack. */
  private static final int LINES_WITH_STACKS = 55;

  private static final int MAX_LINES = 90;

  /** Where the JVM cuts a stack short. */
  private static final int DUMPED_FRAMES = 1024;

  /**
   * What is known besides the picture of the threads.
   *
   * @param opening how long the freeze has been, to follow "The main thread"
   * @param collector what the garbage collector has taken, if that is most of the time
   * @param samples looks at the main thread; none if no code of its own is at fault
   */
  public record Evidence(
      String opening, @Nullable String collector, List<Sample> samples, ProgramCode program) {
    public Evidence withSamples(List<Sample> others) {
      return new Evidence(opening, collector, others, program);
    }
  }

  private final ThreadGraph graph;
  private final Frozen frozen;
  private final Evidence evidence;
  private final List<Sample> samples;
  private final ProgramCode program;

  /** The stack that the first sentence is about, from the frame that it names. */
  private final List<StackTraceElement> blamed;

  private final String summary;

  public FreezeReport(ThreadGraph graph, Frozen frozen, Evidence evidence) {
    this.graph = graph;
    this.frozen = frozen;
    this.evidence = evidence;
    samples = evidence.samples();
    program = evidence.program();
    blamed =
        samples.isEmpty() || isHeldUp()
            ? frozen.main().stack()
            : new Profile(samples, program).hottest();
    summary = firstSentence();
  }

  public ThreadGraph graph() {
    return graph;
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
    return summary;
  }

  private String firstSentence() {
    return "The main thread (%s) %s%s%s."
        .formatted(
            frozen.main(),
            evidence.opening(),
            evidence.collector() == null ? "" : ", and " + evidence.collector(),
            samples.isEmpty()
                ? ""
                : (isDeadlock() ? ": it is deadlocked, and " : ": it ")
                    + at(mainActivity(), blamed));
  }

  /** Whether what the main thread waits for now is the cause, rather than what it did before. */
  private boolean isHeldUp() {
    return isDeadlock() || (!FreezeAnalysis.seemsToCompute(frozen.main()) && isStill());
  }

  private String mainActivity() {
    ThreadNode main = frozen.main();
    String usual =
        samples.stream()
            .map(Sample::activity)
            .distinct()
            .filter(
                activity -> Sample.mostOf(samples, sample -> sample.activity().equals(activity)))
            .findFirst()
            .orElse("is at work");
    boolean stillComputes =
        FreezeAnalysis.seemsToCompute(main) && usual.equals(main.sample().activity());
    return isHeldUp() || stillComputes ? doing(main) : usual;
  }

  /** Whether this has another cause than an earlier report of the same freeze. */
  public boolean differsFrom(FreezeReport earlier) {
    Optional<String> before = program.innermost(earlier.blamed).map(StackFrames::method);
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
        || (evidence.collector() != null && earlier.evidence.collector() == null && !isBlocked())
        || (isDeadlock() && !earlier.isDeadlock())
        || (isBlocked() && (!earlier.isBlocked() || !awaited().equals(earlier.awaited())));
  }

  /** Whether most samples found the main thread at what it is doing now. */
  public boolean isStill() {
    // A wait stays on its line, whereas a loop is caught on any of its method's.
    Function<Sample, String> key =
        FreezeAnalysis.seemsToCompute(frozen.main())
            ? sample ->
                StackFrames.application(sample.stack()).map(StackFrames::method) + sample.activity()
            : sample -> position(sample.stack());
    String now = key.apply(frozen.main().sample());
    return Sample.mostOf(samples, sample -> key.apply(sample).equals(now));
  }

  /**
   * Coarser than the stack, which a dump and a thread give differently, and a wait of ours varies.
   */
  private static String position(List<StackTraceElement> sample) {
    return StackFrames.application(sample)
            .map(frame -> StackFrames.describe(frame) + frame.getLineNumber())
            .orElse("")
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

  /** Joins what a thread does to where it does it. */
  private String at(String activity, List<StackTraceElement> stack) {
    String place = program.place(stack);
    return (place.startsWith(",") ? activity.replaceFirst(",( called)?$", "") : activity) + place;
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
    if (samples.isEmpty()) {
      return summary();
    }
    StringBuilder text = new StringBuilder(summary());
    List<ThreadNode> chain = frozen.chain();
    List<ThreadNode> shown =
        chain.size() <= MAX_CHAIN
            ? chain
            : Stream.concat(
                    chain.stream().limit(MAX_CHAIN - 2), chain.stream().skip(chain.size() - 2))
                .toList();
    for (ThreadNode node : shown.subList(1, shown.size())) {
      text.append("\n  ").append(node).append(' ').append(at(doing(node), node.stack()));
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
    ThreadNode main = frozen.main();
    boolean waits = main.state() != Thread.State.RUNNABLE || FreezeAnalysis.isBetweenSleeps(main);
    if (samples.size() > 1 && !(waits && isStill())) {
      text.append("\nWhere the time goes ").append(new Profile(samples, program).breakdown());
    }
    // The thread may have moved on, and the stack should back the first sentence.
    Sample shownMain =
        Stream.concat(Stream.of(main.sample()), samples.stream())
            .filter(sample -> blamed.isEmpty() || sample.stack().contains(blamed.get(0)))
            .findFirst()
            .orElseThrow();
    appendStack(text, main.toString(), shownMain, MAIN_FRAMES);
    shown.stream()
        .skip(1)
        .forEach(node -> appendStack(text, node.toString(), node.sample(), OTHER_FRAMES));
    appendGroups(
        text, "These wait for the main thread, or for what it or its chain holds", frozen.behind());
    appendGroups(text, "These are in the application's code", frozen.suspects());
    return text.toString();
  }

  private void appendGroups(StringBuilder text, String title, List<List<ThreadNode>> groups) {
    if (!groups.isEmpty()) {
      text.append("\n\n").append(title).append(':');
    }
    for (int i = 0; i < groups.size(); i++) {
      List<ThreadNode> group = groups.get(i);
      long lines = text.chars().filter(c -> c == '\n').count();
      if (i < MAX_GROUPS && lines < LINES_WITH_STACKS) {
        appendStack(text, names(group), group.get(0).sample(), OTHER_FRAMES);
      } else if (i < MAX_GROUPS || (i < MAX_GROUPS + MAX_OTHERS && lines < MAX_LINES)) {
        // The cause may be among these too.
        text.append('\n').append(names(group)).append(program.place(group.get(0).stack()));
      } else {
        text.append("\nand ").append(groups.size() - i).append(" more with other stacks");
        return;
      }
    }
  }

  private void appendStack(StringBuilder text, String names, Sample sample, int ownFrames) {
    text.append('\n').append(names).append(", ").append(sample.state());
    text.append(ShortStack.of(sample.stack(), program, ownFrames));
    if (sample.stack().size() == DUMPED_FRAMES) {
      text.append("\n\t(the JVM shows only 1024 frames, so the program's may be missing)");
    }
  }
}
