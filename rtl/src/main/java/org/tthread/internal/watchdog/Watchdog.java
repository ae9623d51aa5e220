package org.tthread.internal.watchdog;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Latch;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Recent;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Findings.HoldUp;
import org.tthread.internal.watchdog.Findings.LostHolder;
import org.tthread.internal.watchdog.Picture.Actor;

/**
 * The round that one waiting thread makes for all: it nudges those that should look, breaks
 * deadlocks and warns of long waits. There is no thread of its own.
 */
public final class Watchdog {
  /** A deadlock that was dealt with. Its victim is null if it was left in place. */
  public record Deadlock(Instant time, Cycle cycle, Diagnosis diagnosis) {}

  /** How late a waiter may learn of what is not announced, such as the end of a mutex's owner. */
  public static final long PERIOD_NANOS = 100_000_000;

  /** A round costs about a microsecond a stall, so this much rest a stall keeps it under 1 %. */
  private static final long REST_NANOS = 400_000;

  /** The most rest that still breaks a deadlock within a second. */
  private static final long LONGEST_REST_NANOS = 400_000_000;

  /** The rest a stall that no promise overrides, which matters from 20,000 stalls on. */
  private static final long LEAST_REST_NANOS = 20_000;

  /** A thousand threads behind one holder need not all say so. */
  private static final int WARNINGS_PER_SECOND = 10;

  /** Makes "no stall of this cycle is condemned, so condemn one" a single step. */
  private static final Latch VERDICTS = new Latch();

  private static final Recent<Deadlock> DEADLOCKS = new Recent<>(16);

  /** The obstacles whose lost holder has been logged. */
  private static final WeakSet<Obstacle> ORPHANS = new WeakSet<>();

  // Racy on purpose: as the watch changes hands two rounds may overlap, which only costs time.
  private static volatile long lastRound = Parker.nanoTime() - PERIOD_NANOS;
  private static volatile long rest;
  private static volatile boolean doubtsLoop;
  private static volatile long warningSecond;
  private static final AtomicInteger WARNINGS = new AtomicInteger();

  private Watchdog() {}

  /** Returns the latest deadlocks, oldest first. */
  public static List<Deadlock> recentDeadlocks() {
    return DEADLOCKS.toList();
  }

  /** Whether the last round found it time to ask whether the loop is alive. */
  static boolean doubtsLoop() {
    return doubtsLoop;
  }

  /** Returns the least time between two rounds. */
  static long restNanos() {
    return rest;
  }

  /**
   * Makes a round if one is due, by a thread that has waited so long. Returns the time to the next.
   */
  static long patrol(long waitedNanos, boolean urgent) {
    long period = Math.min(waitedNanos, PERIOD_NANOS);
    long now = Parker.nanoTime();
    long due = Math.max(period, rest) - (now - lastRound);
    if (due > 0 && !urgent) {
      return due;
    }
    lastRound = now;
    List<Stall> stalls = StallList.WATCHED.toList();
    rest =
        Math.max(
            Math.min(stalls.size() * REST_NANOS, LONGEST_REST_NANOS),
            stalls.size() * LEAST_REST_NANOS);
    round(stalls, now);
    lastRound = Parker.nanoTime();
    return 0; // The round may have used up a wake-up, so the caller must look before it sleeps.
  }

  private static void round(List<Stall> stalls, long now) {
    // One waiter stands for all before the same obstacle; those that hold something are reached
    // anyway.
    Set<Obstacle> obstacles = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Stall> roots = new ArrayList<>();
    for (Stall stall : stalls) {
      if (!stall.condemned && obstacles.add(stall.obstacle)) {
        roots.add(stall);
      }
    }
    inspect(stalls, roots.stream().map(stall -> stall.threadId).toList(), now);
    doubtsLoop = Silence.isDue(now) && roots.stream().anyMatch(Stall::concernsLoop);
    // Last, since a nudge ends a stretch.
    for (Stall stall : roots) {
      if (stall.obstacle.needsRecheck()) {
        stall.nudge();
      }
    }
  }

  private static void inspect(List<Stall> stalls, List<Long> roots, long now) {
    Camera camera = new Camera(stalls);
    Findings findings = Analysis.of(camera.sketch(roots));
    for (LostHolder lost : findings.lostHolders()) {
      abandon(camera, lost.waiter(), stalls);
    }
    for (Cycle cycle : findings.cycles()) {
      if (isNews(camera, cycle)) {
        resolve(new Camera(stalls), cycle);
      }
    }
    Set<List<Thread>> blamed = new HashSet<>();
    for (Stall stall : stalls) {
      if (!stall.warned && now - stall.start >= Settings.warningNanos) {
        stall.warned = warn(camera, stall, now, blamed);
      }
    }
  }

  /**
   * Whether a cycle has a wait of ours, has lasted the delay, and can be broken or is unreported.
   */
  private static boolean isNews(Camera camera, Cycle cycle) {
    List<Stall> stalls = stallsOf(camera, cycle);
    return !stalls.isEmpty()
        && stalls.stream().allMatch(Stall::hasLasted)
        && (victimOf(cycle) != null || stalls.stream().anyMatch(stall -> !stall.reported));
  }

  private static List<Stall> stallsOf(Camera camera, Cycle cycle) {
    return cycle.members().stream().map(camera::stallOf).filter(Objects::nonNull).toList();
  }

  private static @Nullable Actor victimOf(Cycle cycle) {
    return Settings.logOnly ? null : cycle.victim();
  }

  private static void resolve(Camera camera, Cycle sketched) {
    Picture picture = camera.confirm(sketched);
    Cycle cycle =
        Analysis.of(picture).cycles().stream()
            .filter(found -> isNews(camera, found))
            .findFirst()
            .orElse(null);
    if (cycle == null) {
      return;
    }
    Actor chosen = victimOf(cycle);
    Stall victim = chosen == null ? null : camera.stallOf(chosen);
    // Described first: it may fail for lack of memory.
    Deadlock deadlock =
        new Deadlock(
            Instant.now(), new Cycle(cycle.members(), chosen), Reports.of(cycle, outcome(chosen)));
    if (claim(camera, picture, stallsOf(camera, cycle), victim)) {
      try {
        DEADLOCKS.add(deadlock);
        Log.errorAside(deadlock.diagnosis());
      } finally {
        if (victim != null) {
          victim.sentence(deadlock.diagnosis());
        }
      }
    }
  }

  private static String outcome(@Nullable Actor victim) {
    if (victim != null) {
      return "It is broken by an EDeadlock in " + victim;
    }
    return "It is left in place: "
        + (Settings.logOnly ? "the setting is log-only" : "none of these waits can be ended");
  }

  /** Returns whether the cycle is real and this thread is the one to deal with it. */
  private static boolean claim(
      Camera camera, Picture picture, List<Stall> stalls, @Nullable Stall victim) {
    VERDICTS.latch();
    try {
      if (!camera.heldStill(picture)) {
        return false;
      }
      if (victim != null) {
        victim.condemned = true;
        return true;
      }
      boolean isNew = false;
      for (Stall stall : stalls) {
        isNew |= !stall.reported;
        stall.reported = true;
      }
      return isNew;
    } finally {
      VERDICTS.unlatch();
    }
  }

  /** Deals with a holder that will never move again, for all that wait with {@code waiter}. */
  private static void abandon(Camera camera, Actor waiter, List<Stall> stalls) {
    Stall first = camera.stallOf(waiter);
    for (Stall stall : first == null ? List.<Stall>of() : stalls) {
      if (stall.obstacle == requireNonNull(first).obstacle
          && stall.hasLasted()
          && (stall.canBeEnded() || !stall.reported)) {
        abandon(camera, stall);
      }
    }
  }

  private static void abandon(Camera camera, Stall stall) {
    // Looked at again, since the holder may have let go just before it stopped.
    for (LostHolder lost : Analysis.of(camera.sketch(List.of(stall.threadId))).lostHolders()) {
      if (lost.waiter().id() == stall.threadId
          && stall.obstacle.holders().contains(camera.threadOf(lost.holder()))) {
        Diagnosis diagnosis = Reports.of(lost);
        stall.reported = true;
        if (ORPHANS.add(stall.obstacle)) {
          Log.errorAside(diagnosis);
        }
        // Even in log-only mode the JVM must be able to end.
        if (stall.canBeEnded() && (lost.holder().exiting() || !Settings.logOnly)) {
          stall.condemned = true;
          stall.sentence(diagnosis);
        }
      }
    }
  }

  /**
   * Returns false if the warning has to wait its turn, since none in this round has its holders.
   */
  private static boolean warn(Camera camera, Stall stall, long now, Set<List<Thread>> blamed) {
    boolean explained = stall.concernsLoop() && Silence.isExplained();
    if (explained || !stall.need(List.of(), now).shouldBeShort()) {
      return true;
    }
    List<Thread> holders = stall.obstacle.holders();
    if (!mayWarn(now)) {
      return blamed.contains(holders);
    }
    blamed.add(holders);
    for (HoldUp holdUp : Analysis.of(camera.closeUp(stall.threadId)).holdUps()) {
      if (holdUp.waiter().id() == stall.threadId) {
        Log.warnAside(Reports.of(holdUp));
      }
    }
    return true;
  }

  private static boolean mayWarn(long now) {
    long second = TimeUnit.NANOSECONDS.toSeconds(now);
    if (second != warningSecond) {
      warningSecond = second;
      WARNINGS.set(0);
    }
    return WARNINGS.incrementAndGet() <= WARNINGS_PER_SECOND;
  }
}
