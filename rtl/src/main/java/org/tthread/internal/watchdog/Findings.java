package org.tthread.internal.watchdog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Picture.Actor;

/** What the {@link Analysis} makes of a picture. */
public record Findings(
    List<Cycle> cycles,
    List<LostHolder> lostHolders,
    List<HoldUp> holdUps,
    @Nullable Frozen frozen) {
  /**
   * Threads that can never move: each waits for the next, and the last for the first.
   *
   * @param victim the one whose wait had best be ended, if any can be
   */
  public record Cycle(List<Actor> members, @Nullable Actor victim) {}

  /**
   * Why the main thread is not waiting for events. Found only in a picture with stacks.
   *
   * @param chain the main thread, and those that it waits for, directly or not, nearest first
   * @param cycle a deadlock that the main thread is in or behind
   * @param ownerless the first of the chain whose wait any thread could end
   * @param behind without a cycle, the threads that wait for the chain, grouped by equal stacks
   * @param bystanders the others that could end an ownerless wait, the likeliest first, or else
   *     those whose static initializer the chain may be waiting for
   */
  public record Frozen(
      List<Actor> chain,
      @Nullable Cycle cycle,
      @Nullable Actor ownerless,
      List<List<Actor>> behind,
      List<List<Actor>> bystanders) {
    public Actor main() {
      return chain.get(0);
    }
  }

  /** A holder that will never let go, because it has ended or is inside {@code System.exit}. */
  public record LostHolder(Actor waiter, Actor holder) {}

  /** A thread that waits, and those that it waits for, if any are known. */
  public record HoldUp(Actor waiter, List<Actor> holders) {}
}
