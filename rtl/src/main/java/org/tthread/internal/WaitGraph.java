package org.tthread.internal;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.Blocker.Kind;

/** The threads that one stalled thread waits for, directly or not, and that can never move. */
final class WaitGraph {
  /** A thread that waits without a timeout: in a stall of ours, or else for a lock of the JDK's. */
  record Node(long id, @Nullable Stall stall, @Nullable ThreadInfo info, List<Long> holders) {
    boolean anyHolderSuffices() {
      return stall != null && stall.blocker().anyHolderSuffices();
    }
  }

  private final long start;
  private final LongFunction<@Nullable Stall> stalls;
  private final LongFunction<@Nullable ThreadInfo> infos;
  private final Map<Long, Node> stuck = new HashMap<>();

  private WaitGraph(
      long start, LongFunction<@Nullable Stall> stalls, LongFunction<@Nullable ThreadInfo> infos) {
    this.start = start;
    this.stalls = stalls;
    this.infos = infos;
    explore();
    while (stuck.values().removeIf(this::canMove)) {}
  }

  /** Takes a cheap look, which stops no thread. Edges read at different times may mislead it. */
  static WaitGraph sketch(Stall from) {
    return new WaitGraph(
        from.thread.getId(),
        Stall::of,
        id -> ManagementFactory.getThreadMXBean().getThreadInfo(id));
  }

  /**
   * Reads the graph again so that it is true, provided that {@link #isUnchanged} holds afterwards.
   * The JDK's waits are read at one safepoint; ours after it, and only for stalls that the sketch
   * saw before it. If those stalls are still current later, their threads held still throughout,
   * and so did every thread that was blocked behind one of them at the safepoint.
   *
   * <p>A lock that a stalled thread held during a recheck proves nothing, so a reading that
   * overlaps one finds no cycle. That thread is about to look for itself.
   */
  WaitGraph confirm() {
    Map<Stall, Integer> rechecks = new HashMap<>();
    for (Node node : stuck.values()) {
      Stall stall = node.stall();
      if (stall != null) {
        rechecks.put(stall, stall.rechecks.get());
      }
    }
    long[] foreign =
        stuck.values().stream().filter(node -> node.stall() == null).mapToLong(Node::id).toArray();
    Map<Long, ThreadInfo> dump = new HashMap<>();
    if (foreign.length > 0) {
      for (ThreadInfo info :
          ManagementFactory.getThreadMXBean().getThreadInfo(foreign, Integer.MAX_VALUE)) {
        if (info != null) {
          dump.put(info.getThreadId(), info);
        }
      }
    }
    WaitGraph graph = new WaitGraph(start, this::stallOf, dump::get);
    rechecks.forEach(
        (stall, before) -> {
          if (before % 2 != 0 || stall.rechecks.get() != before) {
            graph.stuck.clear();
          }
        });
    return graph;
  }

  private @Nullable Stall stallOf(long id) {
    Node node = stuck.get(id);
    return node == null ? null : node.stall();
  }

  /** Whether every stall in the graph still goes on, and none is about to be broken. */
  boolean isUnchanged() {
    for (Node node : stuck.values()) {
      Stall stall = node.stall();
      if (stall != null && (stall.condemned || !stall.isCurrent())) {
        return false;
      }
    }
    return true;
  }

  /** Returns the shortest cycle that begins with the stalled thread, or nothing. */
  List<Node> cycle() {
    return Paths.shortestCycle(
            start, id -> stuck.containsKey(id) ? stuck.get(id).holders() : List.of())
        .stream()
        .map(stuck::get)
        .toList();
  }

  private void explore() {
    Set<Long> seen = new HashSet<>(List.of(start));
    Deque<Long> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Node node = read(open.remove(), seen);
      if (node != null) {
        stuck.put(node.id(), node);
        node.holders().stream().filter(seen::add).forEach(open::add);
      }
    }
  }

  private @Nullable Node read(long id, Set<Long> seen) {
    Stall stall = stalls.apply(id);
    if (stall != null) {
      boolean waitsOn = !stall.condemned && !stall.wait.isTimed();
      return waitsOn ? new Node(id, stall, null, holdersOf(stall, seen)) : null;
    }
    ThreadInfo info = infos.apply(id);
    return info != null && isUntimed(info.getThreadState()) && info.getLockOwnerId() >= 0
        ? new Node(id, null, info, List.of(info.getLockOwnerId()))
        : null;
  }

  private List<Long> holdersOf(Stall stall, Set<Long> seen) {
    Kind kind = stall.blocker().kind();
    List<Long> ids = new ArrayList<>();
    for (Thread holder : stall.blocker().holders()) {
      Stall theirs = stalls.apply(holder.getId());
      boolean justGotIt = kind == Kind.LOCK && holder == stall.thread;
      boolean willServe = theirs != null && stall.blocker().isServedDuring(theirs.wait);
      if (justGotIt || willServe) {
        return List.of();
      }
      if (theirs == null && !isUntimed(holder.getState())) {
        seen.add(holder.getId()); // Plainly not stuck: spares asking, and loading, the MXBean.
      }
      ids.add(holder.getId());
    }
    return ids;
  }

  private static boolean isUntimed(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }

  private boolean canMove(Node node) {
    long stuckHolders = node.holders().stream().filter(stuck::containsKey).count();
    return stuckHolders == 0 || (node.anyHolderSuffices() && stuckHolders < node.holders().size());
  }
}
