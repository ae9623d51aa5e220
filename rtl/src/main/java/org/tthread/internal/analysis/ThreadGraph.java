package org.tthread.internal.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;

/**
 * Some threads, what they wait for and who holds that, as plain data. A holder that is not in the
 * graph counts as running.
 */
public record ThreadGraph(Map<Long, ThreadNode> nodes) {
  /**
   * A thread.
   *
   * @param exiting whether it is inside {@code System.exit}
   * @param stack empty unless the graph was taken with stacks
   */
  public record ThreadNode(
      long id,
      String name,
      Thread.State state,
      boolean main,
      boolean exiting,
      @Nullable WaitInfo waitInfo,
      List<StackTraceElement> stack) {
    public Sample sample() {
      return new Sample(state, stack);
    }

    @Override
    public String toString() {
      return Names.ofThread(name, id);
    }
  }

  /**
   * What a thread waits for.
   *
   * @param nanos how long it has waited, or -1 for a wait of the JDK's, which does not tell
   */
  public record WaitInfo(
      WaitKind kind,
      String what,
      String holderRole,
      List<Long> holders,
      boolean anyHolderSuffices,
      WaitMode mode,
      long nanos,
      @Nullable String hint) {
    /**
     * Returns a wait for a lock that a thread dump shows.
     *
     * @param lock its class, and an {@code @} with its identity
     */
    public static WaitInfo ofLock(Thread.State state, String lock, List<Long> owner) {
      String what = (state == Thread.State.BLOCKED ? "monitor " : "lock ") + lock;
      // A wait of ours proves something only as a long wait, which knows its mode.
      boolean timed =
          !isUntimed(state)
              || (state == Thread.State.WAITING && !StackFrames.nameInLibrary(lock).isEmpty());
      WaitMode mode = new WaitMode(timed, false, WakesFor.NOTHING);
      return new WaitInfo(WaitKind.LOCK, what, "holds " + what, owner, false, mode, -1, null);
    }

    /** Whether it is worth a warning if this wait lasts. */
    public boolean shouldBeShort() {
      return hint != null || kind.isTurn();
    }
  }

  /** How a thread waits. A breakable wait may be ended with an {@code EDeadlock}. */
  public record WaitMode(boolean timed, boolean breakable, WakesFor wakesFor) {}

  /** What a thread wakes for in the middle of its wait. */
  public enum WakesFor {
    NOTHING,
    SENT_MESSAGES,
    /** Calls, and sent messages too. */
    CALLS
  }

  /** Whether a thread in this state waits without a timeout. */
  public static boolean isUntimed(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }

  public Optional<ThreadNode> main() {
    return nodes.values().stream().filter(ThreadNode::main).findFirst();
  }

  public static ThreadGraph of(Collection<ThreadNode> nodes) {
    Map<Long, ThreadNode> byId = new LinkedHashMap<>();
    nodes.forEach(node -> byId.put(node.id(), node));
    return new ThreadGraph(Collections.unmodifiableMap(byId));
  }

  /**
   * Whether one of these threads waits for a call that has opened a dialog, or runs a nested loop.
   */
  public boolean waitsForUser() {
    return nodes.values().stream()
        .filter(node -> node.waitInfo() != null && node.waitInfo().kind() == WaitKind.RUNNING_CALL)
        .flatMap(node -> holdersOf(node).stream())
        .anyMatch(holder -> StackFrames.isInNestedLoopOfCall(holder.stack()));
  }

  /** Returns those of the threads that hold {@code waiter} up that are in the graph. */
  public List<ThreadNode> holdersOf(ThreadNode waiter) {
    List<ThreadNode> holders = new ArrayList<>();
    for (Long id : waiter.waitInfo() == null ? List.<Long>of() : waiter.waitInfo().holders()) {
      ThreadNode holder = nodes.get(id);
      if (holder != null) {
        holders.add(holder);
      }
    }
    return holders;
  }
}
