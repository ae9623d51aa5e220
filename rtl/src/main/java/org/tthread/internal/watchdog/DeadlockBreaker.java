package org.tthread.internal.watchdog;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Findings;
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.Findings.LostHolder;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.WaitReports;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.RecentItems;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.SpinLock;
import org.tthread.internal.support.WeakSet;

/** Confirms a cycle of waits, or a holder that will never let go, and fails a wait to end it. */
public final class DeadlockBreaker {
  /** A deadlock that was dealt with. Its victim is null if it was left in place. */
  public record Deadlock(Instant time, Cycle cycle, Report report) {}

  /** Makes "no wait of this cycle is a victim, so choose one" a single step. */
  private final SpinLock choosing = new SpinLock();

  private final RecentItems<Deadlock> recent = new RecentItems<>(16);

  /** The blockers whose lost holder has been logged. */
  private final WeakSet<Blocker> logged = new WeakSet<>();

  /** Returns the latest deadlocks, oldest first. */
  public List<Deadlock> recent() {
    return recent.toList();
  }

  void check(ThreadGraphReader reader, List<LongWait> waits, List<LongWait> roots) {
    Findings findings =
        GraphAnalysis.of(reader.withoutStacks(roots.stream().map(wait -> wait.threadId).toList()));
    for (LostHolder lost : findings.lostHolders()) {
      LongWait first = reader.longWaitOf(lost.waiter());
      for (LongWait wait : waits) {
        if (first != null
            && wait.blocker == first.blocker
            && wait.hasLasted()
            && (wait.canBeEnded() || !wait.reported)) {
          failForLostHolder(reader, wait);
        }
      }
    }
    for (Cycle cycle : findings.cycles()) {
      if (needsAction(reader, cycle)) {
        confirmAndBreak(new ThreadGraphReader(waits), cycle);
      }
    }
  }

  /** Whether a cycle has a wait of ours, has lasted, and can be broken or is unreported. */
  private static boolean needsAction(ThreadGraphReader reader, Cycle cycle) {
    List<LongWait> waits = waitsOf(reader, cycle);
    return !waits.isEmpty()
        && waits.stream().allMatch(LongWait::hasLasted)
        && (victimOf(cycle) != null || waits.stream().anyMatch(wait -> !wait.reported));
  }

  private static List<LongWait> waitsOf(ThreadGraphReader reader, Cycle cycle) {
    return cycle.members().stream().map(reader::longWaitOf).filter(Objects::nonNull).toList();
  }

  private static @Nullable ThreadNode victimOf(Cycle cycle) {
    return Settings.logOnly ? null : cycle.victim();
  }

  private void confirmAndBreak(ThreadGraphReader reader, Cycle suspected) {
    ThreadGraph graph = reader.confirm(suspected);
    Cycle cycle =
        GraphAnalysis.of(graph).cycles().stream()
            .filter(found -> needsAction(reader, found))
            .findFirst()
            .orElse(null);
    if (cycle == null) {
      return;
    }
    ThreadNode chosen = victimOf(cycle);
    LongWait victim = chosen == null ? null : reader.longWaitOf(chosen);
    // Described first: it may fail for lack of memory.
    Deadlock deadlock =
        new Deadlock(
            Instant.now(),
            new Cycle(cycle.members(), chosen),
            WaitReports.of(cycle, outcome(chosen)));
    if (claim(reader, graph, waitsOf(reader, cycle), victim)) {
      try {
        recent.add(deadlock);
        Log.errorAsync(deadlock.report());
      } finally {
        if (victim != null) {
          victim.fail(deadlock.report());
        }
      }
    }
  }

  private static String outcome(@Nullable ThreadNode victim) {
    if (victim != null) {
      return "It is broken by an EDeadlock in " + victim;
    }
    return "It is left in place: "
        + (Settings.logOnly ? "the setting is log-only" : "none of these waits can be ended");
  }

  /** Returns whether the cycle is real and this thread is the one to deal with it. */
  private boolean claim(
      ThreadGraphReader reader,
      ThreadGraph graph,
      List<LongWait> waits,
      @Nullable LongWait victim) {
    choosing.spinLock();
    try {
      if (!reader.isUnchanged(graph)) {
        return false;
      }
      if (victim != null) {
        victim.isVictim = true;
        return true;
      }
      boolean isNew = false;
      for (LongWait wait : waits) {
        isNew |= !wait.reported;
        wait.reported = true;
      }
      return isNew;
    } finally {
      choosing.spinUnlock();
    }
  }

  private void failForLostHolder(ThreadGraphReader reader, LongWait wait) {
    // Read again, since the holder may have let go just before it stopped.
    for (LostHolder lost :
        GraphAnalysis.of(reader.withoutStacks(List.of(wait.threadId))).lostHolders()) {
      if (lost.waiter().id() == wait.threadId
          && wait.blocker.holders().contains(reader.threadOf(lost.holder()))) {
        Report report = WaitReports.of(lost);
        wait.reported = true;
        if (logged.add(wait.blocker)) {
          Log.errorAsync(report);
        }
        // Even in log-only mode the JVM must be able to end.
        if (wait.canBeEnded() && (lost.holder().exiting() || !Settings.logOnly)) {
          wait.isVictim = true;
          wait.fail(report);
        }
      }
    }
  }
}
