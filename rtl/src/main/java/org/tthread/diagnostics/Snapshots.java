package org.tthread.diagnostics;

import com.google.common.primitives.Ints;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.Link;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.internal.Deadlock;
import org.tthread.internal.Diagnosis;
import org.tthread.internal.Inspectable;
import org.tthread.internal.LockRegistry;
import org.tthread.internal.LockTrace;
import org.tthread.internal.MainRole;
import org.tthread.internal.Names;
import org.tthread.internal.Stall;
import org.tthread.internal.Watchdog;

/** Takes one {@link Snapshot}, without waiting for the main thread or any lock of the program's. */
final class Snapshots {
  private static final int MAX_CALLS = 100;

  private final long mainThreadId = Classes.getMainThreadID();
  private final Map<Long, Stall> stalls = new HashMap<>();

  /** The threads that hold or wait, of which the MXBean knows neither virtual nor ended ones. */
  private final Map<Long, Thread> known = new HashMap<>();

  /** The threads whose stacks are worth showing. */
  private final Set<Long> involved = new HashSet<>();

  private Snapshots() {
    for (Stall stall : Stall.all()) {
      stalls.put(stall.thread().getId(), stall);
      known.put(stall.thread().getId(), stall.thread());
      if (!names(stall.blocker().holders()).isEmpty()) {
        involved.add(stall.thread().getId());
      }
    }
  }

  static Snapshot take() {
    Snapshots reader = new Snapshots();
    List<LockState> locks =
        LockRegistry.live().stream()
            .map(reader::read)
            .sorted(
                Comparator.comparing((LockState lock) -> lock.lockCount() < 0)
                    .thenComparing(LockState::name))
            .toList();
    return new Snapshot(
        locks,
        reader.threads(),
        Classes.getBacklog(),
        MainRole.get().pendingCalls(MAX_CALLS).stream().map(Snapshots::read).toList(),
        Watchdog.recentDeadlocks().stream().map(Snapshots::read).toList(),
        LockTrace.findings().stream().map(Diagnosis::toString).toList());
  }

  private LockState read(Inspectable lock) {
    Thread owner = lock.owner();
    int recursion = owner == null ? 0 : lock.recursionCount();
    List<String> readers = names(lock.readers());
    int waiting = lock.waiterCount();
    LockTrace trace = lock.trace();
    return new LockState(
        lock.toString(),
        Ints.saturatedCast((long) recursion + readers.size() + waiting - 1),
        recursion,
        owner == null ? null : names(List.of(owner)).get(0),
        readers,
        waiting,
        stalls.values().stream()
            .filter(stall -> stall.blocker().inspectable() == lock)
            .map(stall -> name(stall.thread()))
            .sorted()
            .toList(),
        lock.spinCount(),
        lock.entryCount(),
        lock.contentionCount(),
        trace == null ? List.of() : trace.places().stream().map(Object::toString).toList());
  }

  private static PendingCall read(MainRole.Call call) {
    return new PendingCall(
        call.synchronous(),
        call.action(),
        call.tag(),
        TimeUnit.NANOSECONDS.toMillis(call.ageNanos()));
  }

  private static Cycle read(Deadlock deadlock) {
    List<Link> links =
        deadlock.members().stream()
            .map(
                each ->
                    new Link(each.threadId(), each.threadName(), each.waitsFor(), each.victim()))
            .toList();
    return new Cycle(deadlock.time().toEpochMilli(), links, deadlock.diagnosis().toString());
  }

  private List<ThreadState> threads() {
    Map<Long, ThreadInfo> infos = new TreeMap<>();
    for (ThreadInfo info : ManagementFactory.getThreadMXBean().dumpAllThreads(false, false)) {
      infos.put(info.getThreadId(), info);
      if (info.getLockOwnerId() >= 0) {
        involved.addAll(List.of(info.getThreadId(), info.getLockOwnerId()));
      }
    }
    List<ThreadState> threads = new ArrayList<>();
    infos.forEach(
        (id, info) ->
            threads.add(
                read(id, info.getThreadName(), info.getThreadState(), info, info::getStackTrace)));
    new TreeMap<>(known)
        .forEach(
            (id, thread) -> {
              if (!infos.containsKey(id)) {
                threads.add(read(id, name(thread), thread.getState(), null, thread::getStackTrace));
              }
            });
    return threads;
  }

  private ThreadState read(
      long id,
      String name,
      Thread.State state,
      @Nullable ThreadInfo info,
      Supplier<StackTraceElement[]> frames) {
    String waitsFor = null;
    long waitedMs = -1;
    List<String> heldUpBy = List.of();
    Stall stall = stalls.get(id);
    if (stall != null) {
      waitsFor = stall.blocker().toString();
      waitedMs = TimeUnit.NANOSECONDS.toMillis(stall.elapsedNanos());
      heldUpBy = names(stall.blocker().holders());
    } else if (info != null && info.getLockOwnerName() != null) {
      waitsFor = Names.ofLock(info);
      heldUpBy = List.of(info.getLockOwnerName());
    }
    List<String> stack =
        involved.contains(id)
            ? Diagnosis.Stack.trim(frames.get()).stream().map(Object::toString).toList()
            : List.of();
    return new ThreadState(
        id, name, state, id == mainThreadId, waitsFor, waitedMs, heldUpBy, stack);
  }

  /** Names holders, and notes them for the list of threads. */
  private List<String> names(List<Thread> holders) {
    for (Thread holder : holders) {
      known.put(holder.getId(), holder);
      involved.add(holder.getId());
    }
    return holders.stream().map(Snapshots::name).toList();
  }

  private static String name(Thread thread) {
    return thread.getName().isEmpty() ? "#" + thread.getId() : thread.getName();
  }
}
