package org.tthread.diagnostics;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import java.lang.management.ThreadMXBean;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.Link;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.internal.analysis.Findings;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.analysis.WaitReports;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.MainQueue;
import org.tthread.internal.locks.LockUsage;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.Inspectable;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.DeadlockBreaker;
import org.tthread.internal.watchdog.JmxThreads;
import org.tthread.internal.watchdog.ThreadGraphReader;
import org.tthread.internal.watchdog.Watchdog;

/** Takes one {@link Snapshot}, without waiting for the main thread or any lock of the program's. */
final class Snapshots {
  private static final int MAX_CALLS = 100;

  private Snapshots() {}

  static Snapshot take() {
    List<Inspectable.Status> locks =
        Inspectable.LISTED.toList().stream()
            .map(Inspectable::status)
            .filter(Objects::nonNull)
            .toList();
    List<Thread> holders =
        locks.stream()
            .flatMap(
                lock -> Stream.concat(Stream.ofNullable(lock.owner()), lock.readers().stream()))
            .toList();
    ThreadGraphReader reader = Watchdog.get().newReader(false);
    ThreadGraph graph =
        reader.allThreads(
            MainThread.get().isCurrent() ? Thread.currentThread() : MainThread.get().thread(),
            holders);
    Findings findings = GraphAnalysis.of(graph);
    IdentityHashMap<Blocker, List<String>> waiters = new IdentityHashMap<>();
    for (ThreadNode node : graph.nodes().values()) {
      Blocker blocker = reader.blockerOf(node.id());
      if (blocker != null && node.waitInfo() != null) {
        waiters.computeIfAbsent(blocker, key -> new ArrayList<>()).add(name(node));
      }
    }
    return new Snapshot(
        locks.stream()
            .map(lock -> read(lock, waiters))
            .sorted(
                Comparator.comparing((LockState lock) -> lock.lockCount() < 0)
                    .thenComparing(LockState::name))
            .toList(),
        threads(graph, holders.stream().map(ThreadIds::of).toList()),
        CallSingletons.QUEUE.pendingCount(),
        CallSingletons.QUEUE.pendingCalls(MAX_CALLS).stream().map(Snapshots::read).toList(),
        cycles(Watchdog.get().deadlocks.recent(), findings),
        LockUsage.findings().stream().map(Report::toString).toList());
  }

  static Snapshot take(ThreadMXBean jvm) {
    ThreadGraph graph = JmxThreads.allThreads(jvm);
    Findings findings = GraphAnalysis.of(graph);
    return new Snapshot(
        List.of(), threads(graph, List.of()), 0, List.of(), cycles(List.of(), findings), List.of());
  }

  /**
   * Adds to the watchdog's deadlocks those that are not its business, having no wait that it could
   * end.
   */
  private static List<Cycle> cycles(List<DeadlockBreaker.Deadlock> known, Findings findings) {
    List<DeadlockBreaker.Deadlock> all = new ArrayList<>(known);
    for (Findings.Cycle cycle : findings.cycles()) {
      boolean inferred =
          cycle.members().stream()
              .map(ThreadNode::waitInfo)
              .anyMatch(
                  waitInfo ->
                      waitInfo != null && waitInfo.nanos() < 0 && waitInfo.kind() != WaitKind.LOCK);
      boolean foreign =
          cycle.members().stream()
              .map(ThreadNode::waitInfo)
              .allMatch(waitInfo -> waitInfo != null && waitInfo.nanos() < 0);
      if (inferred || foreign) {
        all.add(
            new DeadlockBreaker.Deadlock(
                Instant.now(),
                new Findings.Cycle(cycle.members(), null),
                WaitReports.of(
                    cycle, "It is left in place: it is held together by the JDK's own waits")));
      }
    }
    return all.stream().map(Snapshots::read).toList();
  }

  private static LockState read(
      Inspectable.Status lock, IdentityHashMap<Blocker, List<String>> waiters) {
    Thread owner = lock.owner();
    int recursion = owner == null ? 0 : lock.recursionCount();
    List<String> readers = lock.readers().stream().map(Snapshots::name).toList();
    int waiting = lock.waiterCount();

    return new LockState(
        lock.name(),
        Ints.saturatedCast((long) recursion + readers.size() + waiting - 1),
        recursion,
        owner == null ? null : name(owner),
        readers,
        waiting,
        lock.blockers().stream()
            .flatMap(each -> waiters.getOrDefault(each, List.of()).stream())
            .sorted()
            .toList(),
        lock.spinCount(),
        lock.entryCount(),
        lock.contentionCount(),
        lock.places().stream().map(Object::toString).toList());
  }

  private static PendingCall read(MainQueue.PendingCall call) {
    return new PendingCall(
        call.synchronous(),
        call.action(),
        call.tag() instanceof TThread tag ? tag.getThreadName() : null,
        TimeUnit.NANOSECONDS.toMillis(call.ageNanos()));
  }

  private static Cycle read(DeadlockBreaker.Deadlock deadlock) {
    ThreadNode victim = deadlock.cycle().victim();
    List<Link> links =
        deadlock.cycle().members().stream()
            .map(
                each ->
                    new Link(
                        each.id(),
                        each.name(),
                        requireNonNull(each.waitInfo()).what(),
                        each.equals(victim)))
            .toList();
    return new Cycle(deadlock.time().toEpochMilli(), links, deadlock.report().toString());
  }

  /** Only the threads that hold something or are held up have stacks that are worth showing. */
  private static List<ThreadState> threads(ThreadGraph graph, List<Long> lockHolders) {
    Set<Long> involved = new HashSet<>(lockHolders);
    for (ThreadNode waiter : graph.nodes().values()) {
      for (ThreadNode holder : graph.holdersOf(waiter)) {
        involved.addAll(List.of(waiter.id(), holder.id()));
      }
    }

    List<ThreadState> threads = new ArrayList<>();
    for (ThreadNode node : graph.nodes().values()) {
      WaitInfo waitInfo = node.waitInfo();
      threads.add(
          new ThreadState(
              node.id(),
              name(node),
              node.state(),
              node.main(),
              waitInfo == null ? null : waitInfo.what(),
              waitInfo == null || waitInfo.nanos() < 0
                  ? -1
                  : TimeUnit.NANOSECONDS.toMillis(waitInfo.nanos()),
              graph.holdersOf(node).stream().map(Snapshots::name).toList(),
              involved.contains(node.id()) && !StackFrames.awaitsWork(node.stack())
                  ? Stack.trim(node.stack()).stream().map(Object::toString).toList()
                  : List.of()));
    }
    return threads;
  }

  private static String name(ThreadNode node) {
    return name(node.name(), node.id());
  }

  private static String name(Thread thread) {
    return name(thread.getName(), ThreadIds.of(thread));
  }

  private static String name(String name, long id) {
    return name.isEmpty() ? "#" + id : name;
  }
}
