package org.tthread.internal.watchdog;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.Frozen;
import org.tthread.internal.watchdog.Picture.Actor;

/** The part of the {@link Analysis} that starts from the main thread. */
final class FreezeAnalysis {
  private FreezeAnalysis() {}

  static @Nullable Frozen of(Picture picture, List<Cycle> cycles) {
    Actor main = picture.actors().values().stream().filter(Actor::main).findFirst().orElse(null);
    if (main == null || main.stack().isEmpty() || Frames.awaitsEvents(main.stack())) {
      return null;
    }
    Map<Long, Actor> chain = reach(List.of(main), picture::holdersOf);
    Cycle cycle = cycleBehind(main, picture, cycles);
    if (cycle != null) {
      return new Frozen(List.copyOf(chain.values()), cycle, null, List.of(), List.of());
    }
    Actor ownerless =
        chain.values().stream()
            .filter(actor -> waitsForAnyone(actor, picture))
            .findFirst()
            .orElse(null);
    boolean mayAwaitClass = chain.values().stream().anyMatch(FreezeAnalysis::seemsToCompute);
    // Also without such a wait: a thread that sleeps or spins may be polling for one of these.
    Map<Long, List<Actor>> waiters = new HashMap<>();
    for (Actor actor : picture.actors().values()) {
      picture
          .holdersOf(actor)
          .forEach(
              holder -> waiters.computeIfAbsent(holder.id(), id -> new ArrayList<>()).add(actor));
    }
    Map<Long, Actor> involved =
        reach(chain.values(), actor -> waiters.getOrDefault(actor.id(), List.of()));
    return new Frozen(
        List.copyOf(chain.values()),
        null,
        ownerless,
        byStack(involved.values().stream().filter(actor -> !chain.containsKey(actor.id()))),
        byStack(
                picture.actors().values().stream()
                    .filter(actor -> !involved.containsKey(actor.id()) && isAtWork(actor))
                    .filter(
                        actor ->
                            ownerless != null
                                || (mayAwaitClass && Frames.initializes(actor.stack()))))
            .stream()
            // One of a kind is likelier than one of a crowd, and a busy one than one that waits.
            .sorted(
                Comparator.comparing((List<Actor> group) -> group.size() > 1)
                    .thenComparing(group -> waitsForAnyone(group.get(0), picture)))
            .toList());
  }

  /** Returns a cycle that keeps the main thread from ever moving. */
  private static @Nullable Cycle cycleBehind(Actor main, Picture picture, List<Cycle> cycles) {
    Set<Long> stuck = cycles.isEmpty() ? Set.of() : Analysis.stuck(picture).keySet();
    for (Actor reached :
        reach(
                List.of(main),
                actor -> stuck.contains(actor.id()) ? picture.holdersOf(actor) : List.of())
            .values()) {
      for (Cycle cycle : cycles) {
        if (cycle.members().stream().anyMatch(member -> member.id() == reached.id())) {
          return cycle;
        }
      }
    }
    return null;
  }

  /** Whether the thread waits for something that has no known owner. */
  static boolean waitsForAnyone(Actor actor, Picture picture) {
    boolean waits =
        actor.state() == Thread.State.WAITING
            || actor.state() == Thread.State.TIMED_WAITING
            || isBetweenSleeps(actor);
    return waits
        && !Frames.sleeps(actor.stack())
        && picture.holdersOf(actor).isEmpty()
        && !hasUnseenOwner(actor, picture);
  }

  /** A wait of ours wakes now and then, and on a busy machine may be runnable for long. */
  static boolean isBetweenSleeps(Actor actor) {
    return actor.state() == Thread.State.RUNNABLE && actor.need() != null;
  }

  /** Whether the thread waits for a lock whose owner has ended, or is a virtual thread. */
  static boolean hasUnseenOwner(Actor actor, Picture picture) {
    Picture.Need need = actor.need();
    return need != null
        && need.kind() == Obstacle.Kind.LOCK
        && !need.holders().isEmpty()
        && picture.holdersOf(actor).isEmpty();
  }

  /** The JVM says the same of a thread that waits for another to initialize a class. */
  static boolean seemsToCompute(Actor actor) {
    return actor.state() == Thread.State.RUNNABLE
        && !isBetweenSleeps(actor)
        && !Frames.doesIo(actor.stack());
  }

  static boolean isAtWork(Actor actor) {
    return Frames.isAtWork(actor.stack());
  }

  private static Map<Long, Actor> reach(
      Collection<Actor> starts, Function<Actor, List<Actor>> next) {
    Map<Long, Actor> reached = new LinkedHashMap<>();
    for (Deque<Actor> open = new ArrayDeque<>(starts); !open.isEmpty(); ) {
      Actor actor = open.remove();
      if (reached.putIfAbsent(actor.id(), actor) == null) {
        open.addAll(next.apply(actor));
      }
    }
    return reached;
  }

  private static List<List<Actor>> byStack(Stream<Actor> actors) {
    return List.copyOf(
        actors
            .collect(Collectors.groupingBy(Actor::stack, LinkedHashMap::new, Collectors.toList()))
            .values());
  }
}
