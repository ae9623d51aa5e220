package org.tthread.internal;

import static java.util.Objects.requireNonNull;

import java.lang.management.ThreadInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.Diagnosis.Stack;
import org.tthread.internal.WaitGraph.Node;

/** A confirmed cycle, in words: each member waits for something that the next one holds. */
public record Deadlock(Instant time, List<Member> members, Diagnosis diagnosis) {
  /** One thread of the cycle. */
  public record Member(long threadId, String threadName, String waitsFor, boolean victim) {}

  static Deadlock describe(List<Node> cycle, @Nullable Stall victim) {
    List<Member> members = new ArrayList<>();
    List<Stack> stacks = new ArrayList<>();
    StringBuilder message = new StringBuilder("Deadlock:");
    Node previous = cycle.get(cycle.size() - 1);
    for (Node node : cycle) {
      Stall stall = node.stall();
      String name = stall != null ? stall.thread.getName() : infoOf(node).getThreadName();
      String thread = Names.ofThread(name, node.id());
      members.add(new Member(node.id(), name, waitsFor(node), stall != null && stall == victim));
      stacks.add(
          stall != null
              ? Stack.of(stall.thread)
              : new Stack(thread, List.of(infoOf(node).getStackTrace())));
      message.append(
          "\n  %s %s and waits for %s".formatted(thread, holds(previous), waitsFor(node)));
      previous = node;
    }
    if (victim != null) {
      message.append("\nIt is broken by an EDeadlock in ").append(Names.of(victim.thread));
    } else {
      message
          .append("\nIt is left in place: ")
          .append(
              Settings.logOnly ? "the setting is log-only" : "none of these waits can be ended");
    }
    return new Deadlock(
        Instant.now(),
        List.copyOf(members),
        new Diagnosis(message.toString(), List.copyOf(stacks)));
  }

  private static String waitsFor(Node node) {
    return node.stall() != null ? node.stall().blocker().toString() : Names.ofLock(infoOf(node));
  }

  /** Says what a thread is to {@code waiter}, the one before it in the cycle. */
  private static String holds(Node waiter) {
    return waiter.stall() == null
        ? "holds " + waitsFor(waiter)
        : waiter.stall().blocker().holderRole();
  }

  private static ThreadInfo infoOf(Node node) {
    return requireNonNull(node.info());
  }
}
