package org.tthread.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Where the main thread's time went, according to some samples. */
public final class Profile {
  /*
   * Each sample is a path of methods from the start of its event inwards, so the samples form a
   * tree. A method is known by its place in that tree: the same name may stand in several.
   */

  /**
   * A place is listed if it has this share of the samples, not counting listed places within it.
   */
  private static final double LISTED_SHARE = 0.15;

  /** Bounds the work and the recursion. A longer path loses its outer end. */
  private static final int MAX_DEPTH = 500;

  private record Trace(List<StackTraceElement> stack, List<StackTraceElement> path) {
    String methodAt(int depth) {
      return depth < path.size() ? StackFrames.method(path.get(depth)) : "";
    }

    /** Returns the method that the last of so many frames of the path has called, if any. */
    String calledAt(int depth) {
      int caller = depth == 0 ? 1 : stack.indexOf(path.get(depth - 1));
      return caller == 0 ? "" : StackFrames.describe(stack.get(caller - 1));
    }
  }

  private record Place(String text, Trace trace, int depth, int count) {
    /** Where another place reads the same, names the caller at which their paths part. */
    String caller(List<Place> all) {
      for (int i = 0; i < depth - 1; i++) {
        for (Place other : all) {
          if (other.text.equals(text) && !other.trace.methodAt(i).equals(trace.methodAt(i))) {
            return ", under " + trace.methodAt(i);
          }
        }
      }
      return "";
    }
  }

  private final List<Sample> samples;
  private final ProgramCode program;

  public Profile(List<Sample> samples, ProgramCode program) {
    this.samples = samples;
    this.program = program;
  }

  /** Returns a stack whose innermost frame is the deepest that holds most of the samples. */
  List<StackTraceElement> hottest() {
    // Several kinds of event may share the time. The largest is then followed.
    List<Trace> group =
        largest(traces(stack -> StackFrames::isApplication), trace -> trace.methodAt(0));
    if (group.get(0).path().isEmpty()) {
      group = group.stream().map(trace -> traceOf(trace.stack(), frame -> true)).toList();
      group = largest(group, trace -> trace.methodAt(0));
    }
    int total = group.size();
    int depth = 0;
    while (true) {
      int deeper = depth + 1;
      List<Trace> inner = largest(group, trace -> trace.methodAt(deeper));
      if (inner.get(0).methodAt(deeper).isEmpty() || !Sample.isMost(inner.size(), total)) {
        return cut(group, depth);
      }
      group = inner;
      depth = deeper;
    }
  }

  /** Returns one of these stacks from this depth outwards, at the line that most of them are on. */
  private static List<StackTraceElement> cut(List<Trace> group, int depth) {
    if (group.get(0).path().isEmpty()) {
      return group.get(0).stack();
    }
    Trace typical = largest(group, trace -> trace.path().get(depth).getLineNumber()).get(0);
    List<StackTraceElement> stack = typical.stack();
    return stack.subList(stack.indexOf(typical.path().get(depth)), stack.size());
  }

  /** Gives a line to each of the program's methods that has a fair share, the largest first. */
  public String breakdown() {
    List<Place> places = new ArrayList<>();
    list(traces(program::framesIn), 0, places);
    return places.stream()
        .sorted(Comparator.comparingInt(Place::count).reversed())
        .map(
            place ->
                "\n  "
                    + Math.round(100.0 * place.count() / samples.size())
                    + " %"
                    + place.text()
                    + place.caller(places))
        .collect(Collectors.joining("", "(" + samples.size() + " samples):", ""));
  }

  /** Lists places among paths that agree up to this depth. Returns the samples that none has. */
  private List<Trace> list(List<Trace> group, int depth, List<Place> places) {
    List<Trace> rest = new ArrayList<>();
    groups(group, trace -> trace.methodAt(depth))
        .forEach(
            (method, inner) ->
                rest.addAll(method.isEmpty() ? inner : list(inner, depth + 1, places)));
    if (rest.size() < LISTED_SHARE * samples.size() || rest.isEmpty()) {
      return rest;
    }
    String place =
        depth == 0
            ? " elsewhere"
            : " in " + StackFrames.describe(rest.get(0).path().get(depth - 1));
    List<Trace> sameCall = largest(rest, trace -> trace.calledAt(depth));
    String called = 2 * sameCall.size() > rest.size() ? sameCall.get(0).calledAt(depth) : "";
    places.add(
        new Place(
            called.isEmpty() ? place : place + ", at " + called, rest.get(0), depth, rest.size()));
    return List.of();
  }

  private List<Trace> traces(
      Function<List<StackTraceElement>, Predicate<StackTraceElement>> counted) {
    return samples.stream()
        .map(sample -> traceOf(sample.stack(), counted.apply(sample.stack())))
        .toList();
  }

  /** A recursion is folded, so that its depth does not scatter the samples. */
  private static Trace traceOf(
      List<StackTraceElement> stack, Predicate<StackTraceElement> counted) {
    List<StackTraceElement> frames =
        StackFrames.currentEvent(stack).stream().filter(counted).toList();
    List<StackTraceElement> path = new ArrayList<>();
    Set<StackTraceElement> onPath = new HashSet<>();
    for (int i = frames.size() - 1; i >= 0; i--) {
      StackTraceElement frame = frames.get(i);
      // Only some sources show a lambda's class, and it matters only where there is nothing else.
      if (i == 0 || !StackFrames.isGenerated(frame)) {
        while (!onPath.add(frame)) {
          onPath.remove(path.remove(path.size() - 1));
        }
        path.add(frame);
      }
    }
    return new Trace(stack, path.subList(Math.max(0, path.size() - MAX_DEPTH), path.size()));
  }

  private static <K> Map<K, List<Trace>> groups(List<Trace> traces, Function<Trace, K> key) {
    return traces.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  private static <K> List<Trace> largest(List<Trace> traces, Function<Trace, K> key) {
    return Collections.max(groups(traces, key).values(), Comparator.comparingInt(List::size));
  }
}
