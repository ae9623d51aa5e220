package org.tthread.internal;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.Blocker.Kind;
import org.tthread.internal.Diagnosis.Stack;
import org.tthread.internal.WaitGraph.Node;

/** What a thread does each time it wakes in a long wait. There is no thread of its own. */
public final class Watchdog {
  /** Makes "no stall of this cycle is condemned, so condemn one" a single step. */
  private static final Latch VERDICTS = new Latch();

  /** A worker's pending call first, the main thread last; among equals, who closed the cycle. */
  private static final Comparator<Stall> VICTIM_ORDER =
      Comparator.comparing((Stall stall) -> stall.blocker().kind() != Kind.PENDING_CALL)
          .thenComparing(stall -> stall.onMainThread)
          .thenComparing(stall -> stall.wait.start, Comparator.reverseOrder());

  private static final Recent<Deadlock> DEADLOCKS = new Recent<>(16);

  /** The blockers whose lost holder has been logged. */
  private static final Set<Blocker> ORPHANS =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  private Watchdog() {}

  /** Returns the latest deadlocks, oldest first. */
  public static List<Deadlock> recentDeadlocks() {
    return DEADLOCKS.toList();
  }

  /** Looks at the current thread's stall, and may leave a verdict on it or on another. */
  static void inspect(Stall stall) {
    if (stall.blocker().kind() == Kind.SIGNAL || stall.condemned) {
      return;
    }
    checkHolders(stall);
    if (!stall.wait.isTimed() && !stall.condemned && (!stall.wait.reported || !Settings.logOnly)) {
      WaitGraph sketch = WaitGraph.sketch(stall);
      if (!sketch.cycle().isEmpty()) {
        resolve(sketch.confirm());
      }
    }
  }

  private static void resolve(WaitGraph graph) {
    List<Node> cycle = graph.cycle();
    List<Stall> stalls = cycle.stream().map(Node::stall).filter(Objects::nonNull).toList();
    Stall victim = stalls.stream().filter(Watchdog::isBreakable).min(VICTIM_ORDER).orElse(null);
    if (victim == null && stalls.stream().allMatch(stall -> stall.wait.reported)) {
      return;
    }
    // Described first: it may fail for lack of memory, and the stacks must be those of the cycle.
    Deadlock deadlock = Deadlock.describe(cycle, victim);
    if (claim(graph, stalls, victim)) {
      try {
        DEADLOCKS.add(deadlock);
        Log.errorAside(deadlock.diagnosis());
      } finally {
        if (victim != null) {
          victim.verdict = deadlock.diagnosis();
          Parker.unpark(victim.thread);
        }
      }
    }
  }

  /** Returns whether the cycle is real and this thread is the one to deal with it. */
  private static boolean claim(WaitGraph graph, List<Stall> stalls, @Nullable Stall victim) {
    VERDICTS.latch();
    try {
      if (!graph.isUnchanged()) {
        return false;
      }
      if (victim != null) {
        victim.condemned = true;
        return true;
      }
      boolean isNew = false;
      for (Stall stall : stalls) {
        isNew |= !stall.wait.reported;
        stall.wait.reported = true;
      }
      return isNew;
    } finally {
      VERDICTS.unlatch();
    }
  }

  private static boolean isBreakable(Stall stall) {
    return !Settings.logOnly
        && stall.wait.isBreakable()
        && stall.blocker().kind() != Kind.RUNNING_CALL;
  }

  /** Deals with a holder that will never move again. A call's waiter sees to that itself. */
  private static void checkHolders(Stall stall) {
    Blocker blocker = stall.blocker();
    if ((blocker.kind() != Kind.LOCK && blocker.kind() != Kind.WORK)
        || blocker.anyHolderSuffices()) {
      return;
    }
    for (Thread holder : blocker.holders()) {
      boolean ended = holder.getState() == Thread.State.TERMINATED;
      // Asked again, since it may have let go just before it stopped.
      if ((ended || Shutdown.isExiting(holder)) && blocker.holders().contains(holder)) {
        abandon(stall, holder, ended);
        return;
      }
    }
  }

  private static void abandon(Stall stall, Thread holder, boolean ended) {
    Diagnosis diagnosis =
        new Diagnosis(
            "Deadlock: %s waits for %s, but %s %s"
                .formatted(
                    Names.of(stall.thread),
                    stall.blocker(),
                    Names.of(holder),
                    ended
                        ? "has ended without releasing it"
                        : "is inside System.exit and will not return"),
            ended ? List.of() : List.of(Stack.of(holder)));
    if (ORPHANS.add(stall.blocker())) {
      Log.errorAside(diagnosis);
    }
    // Even in log-only mode the JVM must be able to end.
    if (!stall.wait.isTimed() && stall.wait.isBreakable() && !(ended && Settings.logOnly)) {
      stall.condemned = true;
      stall.verdict = diagnosis;
    }
  }
}
