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
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.Link;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.internal.calls.Calls;
import org.tthread.internal.locks.Inspectable;
import org.tthread.internal.locks.LockRegistry;
import org.tthread.internal.locks.LockTrace;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.Analysis;
import org.tthread.internal.watchdog.Camera;
import org.tthread.internal.watchdog.Diagnosis;
import org.tthread.internal.watchdog.Diagnosis.Stack;
import org.tthread.internal.watchdog.Dumps;
import org.tthread.internal.watchdog.Findings;
import org.tthread.internal.watchdog.Findings.HoldUp;
import org.tthread.internal.watchdog.Frames;
import org.tthread.internal.watchdog.Obstacle;
import org.tthread.internal.watchdog.Picture;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Reports;
import org.tthread.internal.watchdog.Watchdog;

/** Takes one {@link Snapshot}, without waiting for the main thread or any lock of the program's. */
final class Snapshots {
  private static final int MAX_CALLS = 100;

  private Snapshots() {}

  static Snapshot take() {
    List<Inspectable> locks = LockRegistry.live();
    List<Thread> holders =
        locks.stream()
            .flatMap(
                lock -> Stream.concat(Stream.ofNullable(lock.owner()), lock.readers().stream()))
            .toList();
    Camera camera = Camera.ofLasting();
    Picture picture =
        camera.panorama(
            MainThread.get().isCurrent() ? Thread.currentThread() : MainThread.get().thread(),
            holders);
    Findings findings = Analysis.of(picture);
    IdentityHashMap<Obstacle, List<String>> waiters = new IdentityHashMap<>();
    for (HoldUp holdUp : findings.holdUps()) {
      Obstacle obstacle = camera.obstacleOf(holdUp.waiter().id());
      if (obstacle != null) {
        waiters.computeIfAbsent(obstacle, key -> new ArrayList<>()).add(name(holdUp.waiter()));
      }
    }
    return new Snapshot(
        locks.stream()
            .map(lock -> read(lock, waiters))
            .sorted(
                Comparator.comparing((LockState lock) -> lock.lockCount() < 0)
                    .thenComparing(LockState::name))
            .toList(),
        threads(picture, findings, holders.stream().map(ThreadIds::of).toList()),
        Calls.backlog(),
        Calls.pending(MAX_CALLS).stream().map(Snapshots::read).toList(),
        cycles(Watchdog.recentDeadlocks(), findings),
        LockTrace.findings().stream().map(Diagnosis::toString).toList());
  }

  static Snapshot take(ThreadMXBean jvm) {
    Picture picture = Dumps.panorama(jvm);
    Findings findings = Analysis.of(picture);
    return new Snapshot(
        List.of(),
        threads(picture, findings, List.of()),
        0,
        List.of(),
        cycles(List.of(), findings),
        List.of());
  }

  /**
   * Adds to the watchdog's deadlocks those that are not its business, having no wait that it could
   * end.
   */
  private static List<Cycle> cycles(List<Watchdog.Deadlock> known, Findings findings) {
    List<Watchdog.Deadlock> all = new ArrayList<>(known);
    for (Findings.Cycle cycle : findings.cycles()) {
      boolean inferred =
          cycle.members().stream()
              .map(Actor::need)
              .anyMatch(
                  need -> need != null && need.nanos() < 0 && need.kind() != Obstacle.Kind.LOCK);
      boolean foreign =
          cycle.members().stream()
              .map(Actor::need)
              .allMatch(need -> need != null && need.nanos() < 0);
      if (inferred || foreign) {
        all.add(
            new Watchdog.Deadlock(
                Instant.now(),
                new Findings.Cycle(cycle.members(), null),
                Reports.of(
                    cycle, "It is left in place: it is held together by the JDK's own waits")));
      }
    }
    return all.stream().map(Snapshots::read).toList();
  }

  private static LockState read(Inspectable lock, IdentityHashMap<Obstacle, List<String>> waiters) {
    Thread owner = lock.owner();
    int recursion = owner == null ? 0 : lock.recursionCount();
    List<String> readers = lock.readers().stream().map(Snapshots::name).toList();
    int waiting = lock.waiterCount();
    LockTrace trace = lock.trace();
    return new LockState(
        lock.toString(),
        Ints.saturatedCast((long) recursion + readers.size() + waiting - 1),
        recursion,
        owner == null ? null : name(owner),
        readers,
        waiting,
        lock.obstacles().stream()
            .flatMap(each -> waiters.getOrDefault(each, List.of()).stream())
            .sorted()
            .toList(),
        lock.spinCount(),
        lock.entryCount(),
        lock.contentionCount(),
        trace == null ? List.of() : trace.places().stream().map(Object::toString).toList());
  }

  private static PendingCall read(Calls.Pending call) {
    return new PendingCall(
        call.synchronous(),
        call.action(),
        call.tag() instanceof TThread tag ? tag.getThreadName() : null,
        TimeUnit.NANOSECONDS.toMillis(call.ageNanos()));
  }

  private static Cycle read(Watchdog.Deadlock deadlock) {
    Actor victim = deadlock.cycle().victim();
    List<Link> links =
        deadlock.cycle().members().stream()
            .map(
                each ->
                    new Link(
                        each.id(),
                        each.name(),
                        requireNonNull(each.need()).what(),
                        each.equals(victim)))
            .toList();
    return new Cycle(deadlock.time().toEpochMilli(), links, deadlock.diagnosis().toString());
  }

  /** Only the threads that hold something or are held up have stacks that are worth showing. */
  private static List<ThreadState> threads(
      Picture picture, Findings findings, List<Long> lockHolders) {
    Set<Long> involved = new HashSet<>(lockHolders);
    for (HoldUp holdUp : findings.holdUps()) {
      for (Actor holder : holdUp.holders()) {
        involved.addAll(List.of(holdUp.waiter().id(), holder.id()));
      }
    }

    List<ThreadState> threads = new ArrayList<>();
    for (Actor actor : picture.actors().values()) {
      Need need = actor.need();
      threads.add(
          new ThreadState(
              actor.id(),
              name(actor),
              actor.state(),
              actor.main(),
              need == null ? null : need.what(),
              need == null || need.nanos() < 0 ? -1 : TimeUnit.NANOSECONDS.toMillis(need.nanos()),
              picture.holdersOf(actor).stream().map(Snapshots::name).toList(),
              involved.contains(actor.id()) && !Frames.awaitsWork(actor.stack())
                  ? Stack.trim(actor.stack()).stream().map(Object::toString).toList()
                  : List.of()));
    }
    return threads;
  }

  private static String name(Actor actor) {
    return name(actor.name(), actor.id());
  }

  private static String name(Thread thread) {
    return name(thread.getName(), ThreadIds.of(thread));
  }

  private static String name(String name, long id) {
    return name.isEmpty() ? "#" + id : name;
  }
}
