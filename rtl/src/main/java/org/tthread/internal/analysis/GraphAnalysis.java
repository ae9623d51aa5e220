package org.tthread.internal.analysis;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.LostHolder;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.support.Cycles;

/** Finds what is wrong in a graph. A pure function, and linear in a graph without cycles. */
public final class GraphAnalysis {
  /** A worker's pending call first, the main thread last; among equals, who closed the cycle. */
  private static final Comparator<ThreadNode> VICTIM_ORDER =
      Comparator.comparing((ThreadNode node) -> !isWithdrawable(waitOf(node).kind()))
          .thenComparing(ThreadNode::main)
          .thenComparingLong(node -> waitOf(node).nanos());

  private GraphAnalysis() {}

  public static Findings of(ThreadGraph graph) {
    List<LostHolder> lost = new ArrayList<>();

    for (ThreadNode node : graph.nodes().values()) {
      WaitInfo waitInfo = node.waitInfo();
      if (waitInfo != null) {

        List<ThreadNode> gone =
            graph.holdersOf(node).stream().filter(holder -> isLost(holder, waitInfo)).toList();
        if (!gone.isEmpty()
            && (!waitInfo.anyHolderSuffices() || gone.size() == waitInfo.holders().size())) {
          lost.add(new LostHolder(node, gone.get(0)));
        }
      }
    }
    List<Cycle> cycles = cycles(graph);
    return new Findings(cycles, lost, FreezeAnalysis.of(graph, cycles));
  }

  static WaitInfo waitOf(ThreadNode waiter) {
    return requireNonNull(waiter.waitInfo());
  }

  /** A caller or a sender is not counted: it is refused, by its own protocol. */
  private static boolean isLost(ThreadNode holder, WaitInfo waitInfo) {
    return (holder.state() == Thread.State.TERMINATED || holder.exiting())
        && (waitInfo.kind() == WaitKind.LOCK || waitInfo.kind() == WaitKind.WORK);
  }

  private static List<Cycle> cycles(ThreadGraph graph) {
    Map<Long, List<Long>> stuck = stuck(graph);
    dropTails(stuck);
    List<Cycle> cycles = new ArrayList<>();
    Set<Long> covered = new HashSet<>();
    for (Long start : stuck.keySet()) {
      List<Long> ids =
          covered.contains(start)
              ? List.of()
              : Cycles.shortestThrough(start, id -> stuck.getOrDefault(id, List.of()));
      if (covered.addAll(ids)) {
        List<ThreadNode> members = ids.stream().map(graph.nodes()::get).toList();
        cycles.add(
            new Cycle(
                members,
                members.stream()
                    .filter(GraphAnalysis::isBreakable)
                    .min(VICTIM_ORDER)
                    .orElse(null)));
      }
    }
    return cycles;
  }

  /** Returns the threads that can never move, each with its holders. */
  static Map<Long, List<Long>> stuck(ThreadGraph graph) {
    Map<Long, List<Long>> stuck = new LinkedHashMap<>();
    Map<Long, List<ThreadNode>> waiters = new HashMap<>();
    for (ThreadNode node : graph.nodes().values()) {
      if (dependsOnHolders(node, graph)) {
        stuck.put(node.id(), waitOf(node).holders());
        for (Long holder : waitOf(node).holders()) {
          waiters.computeIfAbsent(holder, id -> new ArrayList<>()).add(node);
        }
      }
    }
    // A thread that can move frees, in turn, those that wait for nobody else.
    Deque<Long> moving = new ArrayDeque<>(waiters.keySet());
    moving.removeIf(stuck::containsKey);
    Map<Long, Integer> movingHolders = new HashMap<>();
    while (!moving.isEmpty()) {
      for (ThreadNode waiter : waiters.getOrDefault(moving.remove(), List.of())) {
        WaitInfo waitInfo = waitOf(waiter);
        boolean freed =
            waitInfo.anyHolderSuffices()
                || movingHolders.merge(waiter.id(), 1, Integer::sum) == waitInfo.holders().size();
        if (freed && stuck.remove(waiter.id()) != null) {
          moving.add(waiter.id());
        }
      }
    }
    return stuck;
  }

  private static boolean dependsOnHolders(ThreadNode node, ThreadGraph graph) {
    WaitInfo waitInfo = node.waitInfo();
    if (waitInfo == null || waitInfo.mode().timed() || waitInfo.holders().isEmpty()) {
      return false;
    }
    for (ThreadNode holder : graph.holdersOf(node)) {
      boolean justGotIt = waitInfo.kind() == WaitKind.LOCK && holder.id() == node.id();
      if (justGotIt
          || (holder.waitInfo() != null
              && wakesFor(holder.waitInfo().mode().wakesFor(), waitInfo.kind()))) {
        return false;
      }
    }
    return true;
  }

  private static boolean wakesFor(WakesFor wakesFor, WaitKind kind) {
    return kind == WaitKind.PENDING_CALL
        ? wakesFor == WakesFor.CALLS
        : kind == WaitKind.PENDING_MESSAGE && wakesFor != WakesFor.NOTHING;
  }

  /** Leaves out the threads that are stuck only behind a cycle, which may be thousands. */
  private static void dropTails(Map<Long, List<Long>> stuck) {
    Map<Long, Integer> waiterCounts = new HashMap<>();
    stuck
        .values()
        .forEach(holders -> holders.forEach(id -> waiterCounts.merge(id, 1, Integer::sum)));
    Deque<Long> tails = new ArrayDeque<>(stuck.keySet());
    tails.removeIf(waiterCounts::containsKey);
    while (!tails.isEmpty()) {
      for (Long holder : requireNonNull(stuck.remove(tails.remove()))) {
        if (waiterCounts.merge(holder, -1, Integer::sum) == 0 && stuck.containsKey(holder)) {
          tails.add(holder);
        }
      }
    }
  }

  private static boolean isBreakable(ThreadNode node) {
    return waitOf(node).mode().breakable() && waitOf(node).kind() != WaitKind.RUNNING_CALL;
  }

  private static boolean isWithdrawable(WaitKind kind) {
    return kind == WaitKind.PENDING_CALL || kind == WaitKind.PENDING_MESSAGE;
  }
}
