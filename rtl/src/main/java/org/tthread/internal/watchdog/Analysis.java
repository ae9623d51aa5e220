package org.tthread.internal.watchdog;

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
import org.tthread.internal.support.Paths;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.HoldUp;
import org.tthread.internal.watchdog.Findings.LostHolder;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;

/** Finds what is wrong in a picture. A pure function, and linear in a picture without cycles. */
public final class Analysis {
  /** A worker's pending call first, the main thread last; among equals, who closed the cycle. */
  private static final Comparator<Actor> VICTIM_ORDER =
      Comparator.comparing((Actor actor) -> !isWithdrawable(needOf(actor).kind()))
          .thenComparing(Actor::main)
          .thenComparingLong(actor -> needOf(actor).nanos());

  private Analysis() {}

  public static Findings of(Picture picture) {
    List<LostHolder> lost = new ArrayList<>();
    List<HoldUp> holdUps = new ArrayList<>();
    for (Actor actor : picture.actors().values()) {
      Need need = actor.need();
      if (need != null) {
        List<Actor> holders = picture.holdersOf(actor);
        holdUps.add(new HoldUp(actor, holders));
        List<Actor> gone = holders.stream().filter(holder -> isLost(holder, need)).toList();
        if (!gone.isEmpty()
            && (!need.anyHolderSuffices() || gone.size() == need.holders().size())) {
          lost.add(new LostHolder(actor, gone.get(0)));
        }
      }
    }
    List<Cycle> cycles = cycles(picture);
    return new Findings(cycles, lost, holdUps, FreezeAnalysis.of(picture, cycles));
  }

  static Need needOf(Actor waiter) {
    return requireNonNull(waiter.need());
  }

  /** A caller or a sender is not counted: it is refused, by its own protocol. */
  private static boolean isLost(Actor holder, Need need) {
    return (holder.state() == Thread.State.TERMINATED || holder.exiting())
        && (need.kind() == Kind.LOCK || need.kind() == Kind.WORK);
  }

  private static List<Cycle> cycles(Picture picture) {
    Map<Long, List<Long>> stuck = stuck(picture);
    dropTails(stuck);
    List<Cycle> cycles = new ArrayList<>();
    Set<Long> covered = new HashSet<>();
    for (Long start : stuck.keySet()) {
      List<Long> ids =
          covered.contains(start)
              ? List.of()
              : Paths.shortestCycle(start, id -> stuck.getOrDefault(id, List.of()));
      if (covered.addAll(ids)) {
        List<Actor> members = ids.stream().map(picture.actors()::get).toList();
        cycles.add(
            new Cycle(
                members,
                members.stream().filter(Analysis::isBreakable).min(VICTIM_ORDER).orElse(null)));
      }
    }
    return cycles;
  }

  /** Returns the threads that can never move, each with its holders. */
  static Map<Long, List<Long>> stuck(Picture picture) {
    Map<Long, List<Long>> stuck = new LinkedHashMap<>();
    Map<Long, List<Actor>> waiters = new HashMap<>();
    for (Actor actor : picture.actors().values()) {
      if (dependsOnHolders(actor, picture)) {
        stuck.put(actor.id(), needOf(actor).holders());
        for (Long holder : needOf(actor).holders()) {
          waiters.computeIfAbsent(holder, id -> new ArrayList<>()).add(actor);
        }
      }
    }
    // A thread that can move frees, in turn, those that wait for nobody else.
    Deque<Long> moving = new ArrayDeque<>(waiters.keySet());
    moving.removeIf(stuck::containsKey);
    Map<Long, Integer> movingHolders = new HashMap<>();
    while (!moving.isEmpty()) {
      for (Actor waiter : waiters.getOrDefault(moving.remove(), List.of())) {
        Need need = needOf(waiter);
        boolean freed =
            need.anyHolderSuffices()
                || movingHolders.merge(waiter.id(), 1, Integer::sum) == need.holders().size();
        if (freed && stuck.remove(waiter.id()) != null) {
          moving.add(waiter.id());
        }
      }
    }
    return stuck;
  }

  private static boolean dependsOnHolders(Actor actor, Picture picture) {
    Need need = actor.need();
    if (need == null || need.terms().timed() || need.holders().isEmpty()) {
      return false;
    }
    for (Actor holder : picture.holdersOf(actor)) {
      boolean justGotIt = need.kind() == Kind.LOCK && holder.id() == actor.id();
      if (justGotIt
          || (holder.need() != null && serves(holder.need().terms().serves(), need.kind()))) {
        return false;
      }
    }
    return true;
  }

  private static boolean serves(Serves serves, Kind kind) {
    return kind == Kind.PENDING_CALL
        ? serves == Serves.CALLS
        : kind == Kind.PENDING_MESSAGE && serves != Serves.NOTHING;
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

  private static boolean isBreakable(Actor actor) {
    return needOf(actor).terms().breakable() && needOf(actor).kind() != Kind.RUNNING_CALL;
  }

  private static boolean isWithdrawable(Kind kind) {
    return kind == Kind.PENDING_CALL || kind == Kind.PENDING_MESSAGE;
  }
}
