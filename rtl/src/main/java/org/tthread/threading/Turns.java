package org.tthread.threading;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.JmxThreads;

/**
 * Follows, tick by tick, the lines in which a pool's threads wait for their turn at a lock or at
 * the main thread. More threads would only make a line longer. But its holder may be waiting for a
 * job in the queue, so the longer a line stands still, the more of it counts as blocked.
 */
final class Turns {
  /** Of a line that stands still, one counts at first, and twice as many after this many ticks. */
  private static final int TICKS_PER_DOUBLING = 8;

  /** A holder that computes is seldom waiting for a job, so its ticks count this much less. */
  private static final int COMPUTING_DISCOUNT = 4;

  /** Enough for the largest pool. */
  private static final int MAX_DOUBLINGS = 15;

  /** Marks a wait whose end does not prove a turn: the waiter may be between two timed tries. */
  private static final long MAY_GIVE_UP = -1;

  private static final Pattern JDK_LOCK =
      Pattern.compile("java\\.util\\.concurrent\\.locks\\.(Reentrant|Stamped).*");

  /** What {@code invokeAndWait} waits on, a new one for each call. */
  private static final String INVOCATION = "AWTInvocationLock";

  /**
   * A thread's wait for its turn.
   *
   * @param place equal for all in one line
   * @param holderId the thread whose turn it is, or -1
   * @param serial changes when the waiter has had a turn, unless it is {@link #MAY_GIVE_UP}
   */
  record Turn(Object place, long holderId, long serial) {}

  private record Waiter(@Nullable Runnable job, long turns, long serial) {}

  private static final class Line {
    final Map<PoolThread, Waiter> waiters = new HashMap<>();
    long holderId;
    @Nullable Runnable holdersJob;
    double stillTicks;

    boolean hasMovedSince(Line last) {
      return holderId != last.holderId
          || holdersJob != last.holdersJob
          || last.waiters.entrySet().stream()
              .anyMatch(each -> isServed(each.getKey(), each.getValue()));
    }

    private boolean isServed(PoolThread thread, Waiter before) {
      return before.serial() == MAY_GIVE_UP
          ? thread.job != before.job() || thread.turns() != before.turns()
          : !before.equals(waiters.get(thread));
    }
  }

  private Map<Object, Line> lines = Map.of();

  /** Returns the turn that a thread waits for, if it does. */
  static @Nullable Turn awaitedBy(PoolThread thread) {
    Blocker ours = thread.awaitedTurn();
    if (ours != null) {
      List<Thread> holders = ours.holders();
      long holderId = holders.isEmpty() ? -1 : ThreadIds.of(holders.get(0));
      Object place = ours.kind() == WaitKind.LOCK ? ours.parkBlocker() : holderId;
      return new Turn(place, holderId, MAY_GIVE_UP);
    }
    Thread.State state = thread.getState();
    Object parkedOn = Parker.blockerOf(thread);
    boolean atLock =
        state == Thread.State.BLOCKED
            || (parkedOn != null && JDK_LOCK.matcher(parkedOn.getClass().getName()).matches());
    boolean inObjectWait = state == Thread.State.WAITING && parkedOn == null;
    JmxThreads.JdkWait wait = atLock || inObjectWait ? JmxThreads.jdkWaitOf(thread) : null;
    if (wait == null) {
      return null;
    }
    if (!atLock) {
      return wait.lock().contains(INVOCATION) ? new Turn(INVOCATION, -1, wait.count()) : null;
    }
    return new Turn(
        wait.lock(),
        wait.ownerId(),
        state == Thread.State.TIMED_WAITING ? MAY_GIVE_UP : wait.count());
  }

  /** Takes one tick's view of a pool, and returns how many of those in line count as blocked. */
  int countBlocked(
      Map<PoolThread, Turn> inLine, Set<PoolThread> threads, Set<PoolThread> computing) {
    Map<Object, Line> seen = new HashMap<>();
    inLine.forEach(
        (thread, turn) -> {
          Line line = seen.computeIfAbsent(turn.place(), place -> new Line());
          line.holderId = turn.holderId();
          line.waiters.put(thread, new Waiter(thread.job, thread.turns(), turn.serial()));
        });
    Map<Long, PoolThread> byId = new HashMap<>();
    threads.forEach(thread -> byId.put(ThreadIds.of(thread), thread));
    int blocked = 0;
    for (Map.Entry<Object, Line> entry : seen.entrySet()) {
      Line line = entry.getValue();
      PoolThread holder = byId.get(line.holderId);
      line.holdersJob = holder == null ? null : holder.job;
      Line last = lines.get(entry.getKey());
      if (last != null && !line.hasMovedSince(last)) {
        line.stillTicks =
            last.stillTicks + (computing.contains(holder) ? 1.0 / COMPUTING_DISCOUNT : 1);
        int doublings = Math.min((int) line.stillTicks / TICKS_PER_DOUBLING, MAX_DOUBLINGS);
        blocked += Math.min(line.waiters.size(), 1 << doublings);
      }
    }
    lines = seen;
    return blocked;
  }

  /** Forgets the lines, so as to keep no lock or job alive. */
  void clear() {
    lines = Map.of();
  }
}
