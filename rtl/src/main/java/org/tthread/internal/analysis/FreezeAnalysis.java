package org.tthread.internal.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.Frozen;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/** The part of the {@link GraphAnalysis} that starts from the main thread. */
final class FreezeAnalysis {
  private FreezeAnalysis() {}

  static @Nullable Frozen of(ThreadGraph graph, List<Cycle> cycles) {
    ThreadNode main = graph.main().orElse(null);
    if (main == null || main.stack().isEmpty() || StackFrames.awaitsEvents(main.stack())) {
      return null;
    }
    Map<Long, ThreadNode> chain = reach(List.of(main), graph::holdersOf);
    Cycle cycle = cycleBehind(main, graph, cycles);
    if (cycle != null) {
      return new Frozen(List.copyOf(chain.values()), cycle, null, List.of(), List.of());
    }
    ThreadNode ownerless =
        chain.values().stream()
            .filter(node -> waitsForAnyone(node, graph))
            .findFirst()
            .orElse(null);
    boolean mayAwaitClass = chain.values().stream().anyMatch(FreezeAnalysis::seemsToCompute);
    // Also without such a wait: a thread that sleeps or spins may be polling for one of these.
    Map<Long, List<ThreadNode>> waiters = new HashMap<>();
    for (ThreadNode node : graph.nodes().values()) {
      graph
          .holdersOf(node)
          .forEach(
              holder -> waiters.computeIfAbsent(holder.id(), id -> new ArrayList<>()).add(node));
    }
    Map<Long, ThreadNode> involved =
        reach(chain.values(), node -> waiters.getOrDefault(node.id(), List.of()));
    return new Frozen(
        List.copyOf(chain.values()),
        null,
        ownerless,
        byStack(involved.values().stream().filter(node -> !chain.containsKey(node.id()))),
        byStack(
                graph.nodes().values().stream()
                    .filter(
                        node ->
                            !involved.containsKey(node.id()) && StackFrames.isAtWork(node.stack()))
                    .filter(
                        node ->
                            ownerless != null
                                || (mayAwaitClass && StackFrames.initializes(node.stack()))))
            .stream()
            // One of a kind is likelier than one of a crowd, and a busy one than one that waits.
            .sorted(
                Comparator.comparing((List<ThreadNode> group) -> group.size() > 1)
                    .thenComparing(group -> waitsForAnyone(group.get(0), graph)))
            .toList());
  }

  /** Returns a cycle that keeps the main thread from ever moving. */
  private static @Nullable Cycle cycleBehind(
      ThreadNode main, ThreadGraph graph, List<Cycle> cycles) {
    Set<Long> stuck = cycles.isEmpty() ? Set.of() : GraphAnalysis.stuck(graph).keySet();
    Map<Long, Cycle> byMember = new HashMap<>();
    cycles.forEach(
        cycle -> cycle.members().forEach(member -> byMember.putIfAbsent(member.id(), cycle)));
    return reach(
            List.of(main), node -> stuck.contains(node.id()) ? graph.holdersOf(node) : List.of())
        .keySet()
        .stream()
        .map(byMember::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Whether the thread waits for something that has no known owner. */
  static boolean waitsForAnyone(ThreadNode node, ThreadGraph graph) {
    boolean waits =
        node.state() == Thread.State.WAITING
            || node.state() == Thread.State.TIMED_WAITING
            || isBetweenSleeps(node);
    return waits
        && !StackFrames.sleeps(node.stack())
        && graph.holdersOf(node).isEmpty()
        && !hasUnseenOwner(node, graph);
  }

  /** A wait of ours wakes now and then, and on a busy machine may be runnable for long. */
  static boolean isBetweenSleeps(ThreadNode node) {
    return node.state() == Thread.State.RUNNABLE && node.waitInfo() != null;
  }

  /** Whether the thread waits for a lock whose owner has ended, or is a virtual thread. */
  static boolean hasUnseenOwner(ThreadNode node, ThreadGraph graph) {
    ThreadGraph.WaitInfo waitInfo = node.waitInfo();
    return waitInfo != null
        && waitInfo.kind() == WaitKind.LOCK
        && !waitInfo.holders().isEmpty()
        && graph.holdersOf(node).isEmpty();
  }

  /** The JVM says the same of a thread that waits for another to initialize a class. */
  static boolean seemsToCompute(ThreadNode node) {
    return node.state() == Thread.State.RUNNABLE
        && !isBetweenSleeps(node)
        && !StackFrames.doesIo(node.stack());
  }

  private static Map<Long, ThreadNode> reach(
      Collection<ThreadNode> starts, Function<ThreadNode, List<ThreadNode>> next) {
    Map<Long, ThreadNode> reached = new LinkedHashMap<>();
    for (Deque<ThreadNode> open = new ArrayDeque<>(starts); !open.isEmpty(); ) {
      ThreadNode node = open.remove();
      if (reached.putIfAbsent(node.id(), node) == null) {
        open.addAll(next.apply(node));
      }
    }
    return reached;
  }

  private static List<List<ThreadNode>> byStack(Stream<ThreadNode> nodes) {
    return List.copyOf(
        nodes
            .collect(
                Collectors.groupingBy(ThreadNode::stack, LinkedHashMap::new, Collectors.toList()))
            .values());
  }
}
