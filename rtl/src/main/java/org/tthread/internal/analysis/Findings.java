package org.tthread.internal.analysis;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/** What the {@link GraphAnalysis} makes of a graph. */
public record Findings(List<Cycle> cycles, List<LostHolder> lostHolders, @Nullable Frozen frozen) {

  /**
   * Threads that can never move: each waits for the next, and the last for the first.
   *
   * @param victim the one whose wait had best be ended, if any can be
   */
  public record Cycle(List<ThreadNode> members, @Nullable ThreadNode victim) {}

  /**
   * Why the main thread is not waiting for events. Found only in a graph with stacks.
   *
   * @param chain the main thread, and those that it waits for, directly or not, nearest first
   * @param cycle a deadlock that the main thread is in or behind
   * @param ownerless the first of the chain whose wait any thread could end
   * @param behind without a cycle, the threads that wait for the chain, grouped by equal stacks
   * @param suspects the others that could end an ownerless wait, the likeliest first, or else those
   *     whose static initializer the chain may be waiting for
   */
  public record Frozen(
      List<ThreadNode> chain,
      @Nullable Cycle cycle,
      @Nullable ThreadNode ownerless,
      List<List<ThreadNode>> behind,
      List<List<ThreadNode>> suspects) {
    public ThreadNode main() {
      return chain.get(0);
    }
  }

  /** A holder that will never let go, because it has ended or is inside {@code System.exit}. */
  public record LostHolder(ThreadNode waiter, ThreadNode holder) {}
}
