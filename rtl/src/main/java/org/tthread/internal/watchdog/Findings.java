package org.tthread.internal.watchdog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Picture.Actor;

/** What the {@link Analysis} makes of a picture. */
public record Findings(List<Cycle> cycles, List<LostHolder> lostHolders, List<HoldUp> holdUps) {
  /**
   * Threads that can never move: each waits for the next, and the last for the first.
   *
   * @param victim the one whose wait had best be ended, if any can be
   */
  public record Cycle(List<Actor> members, @Nullable Actor victim) {}

  /** A holder that will never let go, because it has ended or is inside {@code System.exit}. */
  public record LostHolder(Actor waiter, Actor holder) {}

  /** A thread that waits, and those that it waits for, if any are known. */
  public record HoldUp(Actor waiter, List<Actor> holders) {}
}
