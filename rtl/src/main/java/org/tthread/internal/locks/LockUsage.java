package org.tthread.internal.locks;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.support.Cycles;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.RecentItems;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.SpinLock;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.HeldJdkLocks;

/**
 * Checking mode's record of one lock: where it was used, and what was awaited while it was held.
 */
public final class LockUsage {
  /*
   * An edge from A to B says that a thread waited without limit for B while it held A, and a cycle
   * of edges is a deadlock that other timing would bring about. The main thread is one more lock,
   * which that thread always holds and for which synchronize waits.
   */

  /** What has been recorded since checking last began afresh. */
  private static final class Epoch {
    final boolean ofChecks;
    final LockUsage mainThread;

    @SuppressWarnings("ThreadLocalUsage") // Dropping it is how a new epoch forgets every thread's.
    final ThreadLocal<List<LockUsage>> held = new ThreadLocal<>();

    final List<LockUsage> heldByLoop = new CopyOnWriteArrayList<>();
    final RecentItems<Report> findings = new RecentItems<>(100);
    final HeldJdkLocks foreignLocks = new HeldJdkLocks();

    Epoch(boolean ofChecks) {
      this.ofChecks = ofChecks;
      mainThread = new LockUsage("the main thread", true, this);
    }
  }

  private static final SpinLock COUNTING = new SpinLock();
  private static volatile Epoch current = new Epoch(false);
  private static int openChecks;

  private final Epoch epoch;

  private final Object lock;
  private final Stack created;

  /** Where each edge from this lock was first seen. */
  private final Map<LockUsage, Stack> edges = new MapMaker().weakKeys().makeMap();

  /** The edges from this lock that have been blamed for closing a cycle. */
  private final WeakSet<LockUsage> reported = new WeakSet<>();

  /** False for a lock that has only been read: until it has a writer, nobody waits for it. */
  private volatile boolean excludes;

  private volatile @Nullable Stack lastEntered;
  private volatile @Nullable Stack lastLeft;

  /** Only in checking mode: outside it this class is not even loaded. */
  LockUsage(Object lock, boolean excludes) {
    this(lock, excludes, current);
  }

  private LockUsage(Object lock, boolean excludes, Epoch epoch) {
    this.epoch = epoch;
    this.lock = lock;
    this.excludes = excludes;
    // A lock that is older than the test gets its trace when it is next used.
    String how = epoch.ofChecks ? "created, or first used in the test, by " : "created by ";
    created = Stack.of(how + Names.of(Thread.currentThread()), new Throwable());
  }

  /** A trace asks its own epoch: in a later one, nothing would ever take it off the list. */
  private static List<LockUsage> held(Epoch now) {
    if (EventLoopThread.seemsCurrent()) {
      return now.heldByLoop;
    }
    if (now.held.get() == null) {
      now.held.set(new ArrayList<>());
    }
    return now.held.get();
  }

  /**
   * Counts an open {@code Checks} in or out. The first turns checking on, and forgets all that went
   * before.
   */
  public static void addOpenChecks(int delta) {
    Epoch fresh = new Epoch(true);
    COUNTING.spinLock();
    if (openChecks == 0) {
      current = fresh;
    }
    openChecks += delta;
    Settings.checking = openChecks > 0 || Settings.ALWAYS_CHECKING;
    COUNTING.spinUnlock();
  }

  boolean isCurrent() {
    return epoch == current;
  }

  /** Returns the latest findings, oldest first. */
  public static List<Report> findings() {
    return current.findings.toList();
  }

  /** Notes that the current thread is about to wait, without limit, for the main thread. */
  public static void synchronizing() {
    current.mainThread.awaiting();
    current
        .foreignLocks
        .heldAcrossSynchronize()
        .forEach(finding -> report(finding.message(), finding.stacks()));
  }

  /** Reports the locks that the current thread, which is ending, still holds. */
  public static void threadEnding() {
    for (LockUsage held : new LinkedHashSet<>(held(current))) {
      report(
          "%s ends while it holds %s".formatted(Names.of(Thread.currentThread()), held.lock),
          held.places());
    }
  }

  /** Returns where the lock was created, last entered and last left, as far as it was. */
  public List<Stack> places() {
    return Stream.of(created, lastEntered, lastLeft).filter(Objects::nonNull).toList();
  }

  /** Notes that the current thread is about to wait for this lock without limit, if need be. */
  void awaiting() {
    for (LockUsage held : held(epoch)) {
      held.addEdge(this);
    }
    if (MainThread.get().seemsCurrent()) {
      epoch.mainThread.addEdge(this);
    }
  }

  /** Notes that this lock has a writer. */
  void writing() {
    if (!excludes) {
      excludes = true;
      edges.keySet().forEach(this::checkEdge);
    }
  }

  void entered() {
    lastEntered = Stack.of("last entered by " + Names.of(Thread.currentThread()), new Throwable());
    held(epoch).add(this);
  }

  void left() {
    lastLeft = Stack.of("last left by " + Names.of(Thread.currentThread()), new Throwable());
    held(epoch).remove(this);
  }

  private void addEdge(LockUsage next) {
    if (next != this
        && !edges.containsKey(next)
        && edges.putIfAbsent(next, Stack.of(describeEdge(next), new Throwable())) == null) {
      checkEdge(next);
    }
  }

  private String describeEdge(LockUsage next) {
    String thread = Names.of(Thread.currentThread());
    if (this == epoch.mainThread) {
      return "%s, the main thread, took %s".formatted(thread, next.lock);
    }
    return next == epoch.mainThread
        ? "%s held %s across synchronize".formatted(thread, lock)
        : "%s held %s and took %s".formatted(thread, lock, next.lock);
  }

  private void checkEdge(LockUsage next) {
    if (!excludes) {
      return;
    }
    List<LockUsage> cycle =
        Cycles.shortestThrough(
            this,
            node -> node == this ? List.of(next) : node.excludes ? node.edges.keySet() : List.of());
    List<Stack> stacks = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < cycle.size(); i++) {
      stacks.add(requireNonNull(cycle.get(i).edges.get(cycle.get((i + 1) % cycle.size()))));
      first = cycle.get(i).hashCode() < cycle.get(first).hashCode() ? i : first;
    }
    // Two threads may close one cycle at once; they agree on the edge that stands for it.
    if (!cycle.isEmpty() && cycle.get(first).reported.add(cycle.get((first + 1) % cycle.size()))) {
      report(
          stacks.stream()
              .map(Stack::title)
              .collect(Collectors.joining("\n  ", "Possible deadlock:\n  ", "")),
          stacks);
    }
  }

  private static void report(String message, List<Stack> stacks) {
    Report finding = new Report(message, List.copyOf(stacks));
    current.findings.add(finding);
    ProblemCollector.note(finding.toString(), null, null);
    Log.warnAsync(finding);
  }
}
