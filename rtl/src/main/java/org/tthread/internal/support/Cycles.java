package org.tthread.internal.support;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The one graph search that deadlock detection and prediction share. */
public final class Cycles {
  private Cycles() {}

  /** Returns the nodes of a shortest cycle, beginning with {@code start}, or none. */
  public static <N> List<N> shortestThrough(N start, Function<N, Collection<N>> successors) {
    Map<N, N> cameFrom = new HashMap<>();
    Deque<N> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty()) {
      N node = open.remove();
      for (N next : successors.apply(node)) {
        if (next.equals(start)) {
          Deque<N> cycle = new ArrayDeque<>();
          for (N step = node; step != null; step = cameFrom.get(step)) {
            cycle.addFirst(step);
          }
          return List.copyOf(cycle);
        }
        if (cameFrom.putIfAbsent(next, node) == null) {
          open.add(next);
        }
      }
    }
    return List.of();
  }
}
