package org.tthread.internal.watchdog;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.internal.watchdog.Diagnosis.Stack;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.Frozen;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;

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

  private final Picture picture;
  private final Frozen frozen;
  private final List<Sample> samples;
  private final String opening;

  /**
   * Words a finding.
   *
   * @param samples several looks at the main thread, the picture's among them
   * @param opening what is known of the length, to follow "The main thread"
   */
  public FreezeReport(Picture picture, Frozen frozen, List<Sample> samples, String opening) {
    this.picture = picture;
    this.frozen = frozen;
    this.samples = samples;
    this.opening = opening;
  }

  public boolean isDeadlock() {
    return frozen.cycle() != null;
  }

  /** Returns the threads that the report shows, the main thread first. */
  public List<Actor> threads() {
    return Stream.concat(
            frozen.chain().stream(),
            Stream.concat(frozen.behind().stream(), frozen.bystanders().stream())
                .flatMap(List::stream))
        .toList();
  }

  /** Returns the first sentence. */
  public String summary() {
    Actor main = frozen.main();
    return "The main thread (%s) %s: it %s%s."
        .formatted(main, opening, isStill() ? doing(main) : "is at work", where(commonFrame()));
  }

  /** Whether this has another cause than an earlier report of the same freeze. */
  public boolean differsFrom(FreezeReport earlier) {
    Optional<String> before = earlier.commonFrame().map(Frames::method);
    boolean hasLeft =
        before.isPresent()
            && samples.stream()
                .flatMap(sample -> sample.stack().stream())
                .map(Frames::method)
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

  boolean isStill() {
    // A wait stays on its line, whereas a loop is caught on any of its method's.
    boolean computes = FreezeAnalysis.seemsToCompute(frozen.main());
    return samples.stream()
            .map(sample -> computes ? activity(sample) : position(sample.stack()))
            .distinct()
            .count()
        == 1;
  }

  private static String activity(Sample sample) {
    return Frames.application(sample.stack()).map(Frames::method).orElse("")
        + Frames.doesIo(sample.stack())
        + sample.state();
  }

  /**
   * Coarser than the stack, which a dump and a thread give differently, and a wait of ours varies.
   */
  private static String position(List<StackTraceElement> sample) {
    return where(Frames.application(sample)) + Frames.doesIo(sample) + Frames.sleeps(sample);
  }

  private boolean isBlocked() {
    // The state of a wait of ours changes as the patrol passes from thread to thread.
    Need need = frozen.main().need();
    return isStill()
        && (need == null ? Dumps.isUntimed(frozen.main().state()) : !need.terms().timed());
  }

  /**
   * Names what the main thread waits for, but not its holder, which may change as others pass it.
   */
  private String awaited() {
    Need need = frozen.main().need();
    return need == null ? "" : need.what();
  }

  /** Returns the application's innermost frame that was in every sample. */
  private Optional<StackTraceElement> commonFrame() {
    return frozen.main().stack().stream()
        .filter(Frames::isApplication)
        .filter(
            frame ->
                samples.stream()
                    .allMatch(
                        sample ->
                            sample.stack().stream()
                                .map(Frames::method)
                                .anyMatch(Frames.method(frame)::equals)))
        .findFirst()
        .or(() -> Frames.application(frozen.main().stack()));
  }

  private static String where(Optional<StackTraceElement> frame) {
    return frame
        .map(
            found ->
                " in "
                    + Frames.describe(found)
                    + (found.getLineNumber() < 0
                        ? ""
                        : "(" + found.getFileName() + ':' + found.getLineNumber() + ')'))
        .orElse(", with no method of the application on its stack");
  }

  private String doing(Actor actor) {
    Need need = actor.need();
    List<Actor> holders = picture.holdersOf(actor);
    if (actor.state() == Thread.State.TERMINATED) {
      return "has ended";
    }
    if (Frames.sleeps(actor.stack())) {
      return "sleeps";
    }
    if (need != null && FreezeAnalysis.hasUnseenOwner(actor, picture)) {
      return "waits for " + need.what() + ", whose owner has ended or is a virtual thread,";
    }
    if (need != null) {
      return "waits for "
          + need.what()
          + (holders.isEmpty() || need.what().endsWith(names(holders))
              ? ""
              : ", held up by " + names(holders) + ',');
    }
    if (FreezeAnalysis.seemsToCompute(actor)) {
      List<Actor> initializers =
          threads().stream()
              .filter(other -> other.id() != actor.id() && Frames.initializes(other.stack()))
              .toList();
      return initializers.isEmpty()
          ? "is computing"
          : "is computing, or waits for a static initializer that "
              + names(initializers)
              + " is running,";
    }
    if (actor.state() == Thread.State.RUNNABLE) {
      return "is doing I/O";
    }
    List<StackTraceElement> called = Frames.called(actor.stack());
    return called.isEmpty()
        ? "waits"
        : "waits in " + Frames.method(called.get(called.size() - 1)) + ", called";
  }

  private static String names(List<Actor> actors) {
    int more = actors.size() - MAX_NAMES;
    return more > 0
        ? Reports.names(actors.subList(0, MAX_NAMES)) + " and " + more + " more"
        : Reports.names(actors);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(summary());
    List<Actor> chain = frozen.chain();
    List<Actor> shown =
        chain.size() <= MAX_CHAIN
            ? chain
            : Stream.concat(
                    chain.stream().limit(MAX_CHAIN - 2), chain.stream().skip(chain.size() - 2))
                .toList();
    for (Actor actor : shown.subList(1, shown.size())) {
      text.append("\n  ")
          .append(actor)
          .append(' ')
          .append(doing(actor))
          .append(where(Frames.application(actor.stack())));
    }
    if (shown.size() < chain.size()) {
      text.append("\n  (")
          .append(chain.size() - shown.size())
          .append(" more threads of this chain are left out)");
    }
    shown.stream()
        .map(Actor::need)
        .map(need -> need == null ? null : need.hint())
        .filter(Objects::nonNull)
        .distinct()
        .forEach(hint -> text.append('\n').append(hint).append('.'));
    Cycle cycle = frozen.cycle();
    if (cycle != null) {
      text.append('\n').append(Reports.describe(cycle, MAX_CHAIN));
    }
    if (frozen.ownerless() != null) {
      text.append("\nThe wait of ")
          .append(frozen.ownerless())
          .append(" has no owner: any thread could end it.")
          .append(
              frozen.behind().isEmpty() && frozen.bystanders().isEmpty()
                  ? " No other thread is in the application's code."
                  : " The likely ones are shown below.");
    }
    appendSamples(text);
    shown.forEach(actor -> appendStack(text, List.of(actor)));
    appendGroups(
        text, "These wait for the main thread, or for what it or its chain holds", frozen.behind());
    appendGroups(text, "These are in the application's code", frozen.bystanders());
    return text.toString();
  }

  private void appendSamples(StringBuilder text) {
    Actor main = frozen.main();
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
    List<StackTraceElement> called = Frames.called(sample);
    return Frames.application(sample).map(frame -> " in " + Frames.describe(frame)).orElse("")
        + (called.isEmpty() ? "" : ", at " + Frames.method(called.get(0)));
  }

  private void appendGroups(StringBuilder text, String title, List<List<Actor>> groups) {
    if (!groups.isEmpty()) {
      text.append("\n\n").append(title).append(':');
      groups.stream().limit(MAX_GROUPS).forEach(group -> appendStack(text, group));
      // The rest get a line each, since the cause may be among them.
      List<List<Actor>> rest = groups.subList(Math.min(MAX_GROUPS, groups.size()), groups.size());
      rest.stream()
          .limit(2 * MAX_FRAMES)
          .forEach(
              group ->
                  text.append('\n')
                      .append(names(group))
                      .append(where(Frames.application(group.get(0).stack()))));
      if (rest.size() > 2 * MAX_FRAMES) {
        text.append("\nand ")
            .append(rest.size() - 2 * MAX_FRAMES)
            .append(" more with other stacks");
      }
    }
  }

  /** Shows the innermost frames, and then the application's, each with the one that it called. */
  private static void appendStack(StringBuilder text, List<Actor> group) {
    Actor actor = group.get(0);
    text.append('\n').append(names(group)).append(", ").append(actor.state());
    List<StackTraceElement> stack =
        Stack.trim(actor.stack()).stream().filter(frame -> !Frames.isGenerated(frame)).toList();
    boolean anyApplication = Frames.application(stack).isPresent();
    Set<StackTraceElement> printed = new HashSet<>();
    boolean skipping = false;
    for (int i = 0; i < stack.size(); i++) {
      boolean wanted =
          i < INNER_FRAMES
              || !anyApplication
              || Frames.isApplication(stack.get(i))
              || (i + 1 < stack.size() && Frames.isApplication(stack.get(i + 1)));
      boolean shown = wanted && printed.size() < MAX_FRAMES && printed.add(stack.get(i));
      if (shown || !skipping) {
        text.append(shown ? "\n\tat " + stack.get(i) : "\n\t...");
      }
      skipping = !shown;
    }
  }
}
