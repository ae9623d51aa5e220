package org.tthread.internal.watchdog;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.internal.watchdog.Diagnosis.Stack;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.HoldUp;
import org.tthread.internal.watchdog.Findings.LostHolder;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;

/** Puts findings into words. */
public final class Reports {
  /** Of a lock's readers, how many a warning shows. */
  private static final int MAX_HOLDERS = 8;

  private Reports() {}

  /** Describes a cycle. {@code outcome} is its last line. */
  public static Diagnosis of(Cycle cycle, String outcome) {
    return new Diagnosis(
        describe(cycle, Integer.MAX_VALUE) + "\n" + outcome,
        cycle.members().stream().map(Stack::of).toList());
  }

  /** Gives a line to each member of a cycle, up to a limit. */
  static String describe(Cycle cycle, int limit) {
    StringBuilder message = new StringBuilder("Deadlock:");
    List<Actor> members = cycle.members();
    Actor previous = members.get(members.size() - 1);
    for (Actor member : members.subList(0, Math.min(limit, members.size()))) {
      message.append(
          "\n  %s %s and waits for %s"
              .formatted(
                  member, Analysis.needOf(previous).holderRole(), Analysis.needOf(member).what()));
      previous = member;
    }
    return message
        + (members.size() > limit ? "\n  and " + (members.size() - limit) + " more" : "");
  }

  static Diagnosis of(LostHolder lost) {
    boolean exiting = lost.holder().exiting();
    return new Diagnosis(
        "Deadlock: %s waits for %s, but %s %s"
            .formatted(
                lost.waiter(),
                Analysis.needOf(lost.waiter()).what(),
                lost.holder(),
                exiting
                    ? "is inside System.exit and will not return"
                    : "has ended without releasing it"),
        exiting ? List.of(Stack.of(lost.holder())) : List.of());
  }

  static Diagnosis of(HoldUp holdUp) {
    Need need = Analysis.needOf(holdUp.waiter());
    List<Actor> holders = holdUp.holders().stream().limit(MAX_HOLDERS).toList();
    StringBuilder message =
        new StringBuilder(
            "%s has waited %d ms for %s, and waits on"
                .formatted(
                    holdUp.waiter(), TimeUnit.NANOSECONDS.toMillis(need.nanos()), need.what()));
    if (!holders.isEmpty()) {
      message.append(". It is held up by ").append(names(holders));
    }
    if (need.hint() != null) {
      message.append(". ").append(need.hint());
    }
    return new Diagnosis(
        message.toString(),
        Stream.concat(holders.stream(), Stream.of(holdUp.waiter())).map(Stack::of).toList());
  }

  static String names(List<Actor> actors) {
    return actors.stream().map(Actor::toString).collect(Collectors.joining(", "));
  }
}
