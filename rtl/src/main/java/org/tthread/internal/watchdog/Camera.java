package org.tthread.internal.watchdog;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Shutdown;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.watchdog.Findings.Cycle;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;

/**
 * Takes pictures of this JVM: our own waits from their stalls, and the JDK's from {@link Dumps}.
 */
public final class Camera {
  private final Map<Long, Stall> stalls = new HashMap<>();

  /** The stretch of each stall that is in a picture, as it was when it was first read. */
  private final Map<Stall, Integer> stretches = new HashMap<>();

  /** The threads that were met as objects. A dump has neither virtual nor ended ones. */
  private final Map<Long, Thread> threads = new HashMap<>();

  private final Dumps dumps = new Dumps();
  private final boolean jvmIsEnding = Shutdown.hasBegun();

  Camera(List<Stall> listed) {
    for (Stall stall : listed) {
      stalls.put(stall.threadId, stall);
    }
  }

  /** Returns a camera that sees every wait of ours that has lasted the detection delay. */
  public static Camera ofLasting() {
    List<Stall> listed = listed();
    listed.removeIf(stall -> !stall.hasLasted());
    return new Camera(listed);
  }

  /** Takes all threads, with the loop's as the main thread. */
  public static Picture ofLoop() {
    return new Camera(listed()).panorama(LoopThread.find(), List.of());
  }

  private static List<Stall> listed() {
    List<Stall> listed = StallList.IDLE.toList();
    listed.addAll(StallList.WATCHED.toList());
    return listed;
  }

  /** Returns what this thread is in a long wait of ours for, if anything. */
  public @Nullable Obstacle obstacleOf(long threadId) {
    Stall stall = stalls.get(threadId);
    return stall == null ? null : stall.obstacle;
  }

  @Nullable Stall stallOf(Actor actor) {
    return stalls.get(actor.id());
  }

  @Nullable Thread threadOf(Actor actor) {
    return threads.get(actor.id());
  }

  /** Takes all platform threads with their stacks, those in a long wait, and {@code others}. */
  public Picture panorama(@Nullable Thread main, Collection<Thread> others) {
    List<Long> live = idsOf(ManagedThread.allPlatformThreads());
    Map<Long, Actor> dump = dumps.asManyAsPossible(live);
    Set<Long> roots = new TreeSet<>(live);
    roots.addAll(stalls.keySet());
    roots.addAll(idsOf(others));
    return Inference.complete(
        follow(roots, dump::get, true).actors().values(),
        main == null ? 0 : ThreadIds.of(main),
        dumps::joinedBy);
  }

  /**
   * Takes these threads and all that they wait for, without stacks. It stops no thread, so its
   * parts are from different moments and may show a cycle that never was.
   */
  Picture sketch(Collection<Long> roots) {
    return follow(roots, dumps::glance, false);
  }

  /** As {@link #sketch}, with stacks. */
  Picture closeUp(long root) {
    return follow(List.of(root), id -> dumps.of(List.of(id)).get(id), true);
  }

  /**
   * Takes a sketch's cycle again, with stacks, so that it is true provided that {@link #heldStill}
   * is afterwards. The JDK's waits are read at one safepoint; ours after it, and only those that
   * the sketch saw before it. If their stretches still go on later, their threads held still
   * throughout, and so did every thread that was blocked behind one of them at the safepoint.
   */
  Picture confirm(Cycle cycle) {
    List<Long> members = cycle.members().stream().map(Actor::id).toList();
    stretches.clear();
    Set<Long> involved = sketch(members).actors().keySet();
    stalls.keySet().retainAll(involved);
    Map<Long, Actor> dump =
        dumps.of(involved.stream().filter(id -> !stalls.containsKey(id)).toList());
    return follow(members, dump::get, true);
  }

  /**
   * Whether the stretches in the last picture all go on, and no wait in it is about to be broken.
   */
  boolean heldStill(Picture picture) {
    for (Actor actor : picture.actors().values()) {
      Stall stall = stallOf(actor);
      if (stall != null && actor.need() != null && !isStalled(stall)) {
        return false;
      }
    }
    return true;
  }

  private boolean isStalled(Stall stall) {
    int now = stall.stretch.get();
    Integer first = stretches.putIfAbsent(stall, now);
    return now % 2 != 0 && (first == null || first == now) && !stall.condemned;
  }

  private Picture follow(
      Collection<Long> roots, LongFunction<@Nullable Actor> dump, boolean withStacks) {
    long now = Parker.nanoTime();
    List<Actor> actors = new ArrayList<>();
    Set<Long> seen = new HashSet<>(roots);
    Deque<Long> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      Actor actor = read(open.remove(), dump, withStacks, now);
      if (actor != null) {
        actors.add(actor);
        for (Long holder : actor.need() == null ? List.<Long>of() : actor.need().holders()) {
          if (seen.add(holder)) {
            open.add(holder);
          }
        }
      }
    }
    return Picture.of(actors);
  }

  private @Nullable Actor read(
      long id, LongFunction<@Nullable Actor> dump, boolean withStacks, long now) {
    Stall stall = stalls.get(id);
    Thread thread = stall != null ? stall.thread : threads.get(id);
    if (thread == null) {
      return dump.apply(id);
    }
    Thread.State state = thread.getState();
    // Loading JMX is dear, and a thread in another state is plainly not stuck.
    boolean mayBeBlocked = stall == null && Dumps.isUntimed(state);
    Actor dumped = withStacks || mayBeBlocked ? dump.apply(id) : null;
    Need need = null;
    if (stall != null && isStalled(stall)) {
      need = stall.need(idsOf(stall.obstacle.holders()), now);
    } else if (stall == null && dumped != null) {
      need = dumped.need();
    }
    List<StackTraceElement> stack = List.of();
    boolean exiting = jvmIsEnding && Shutdown.isExiting(thread);
    if (withStacks || exiting) {
      stack = dumped != null && withStacks ? dumped.stack() : List.of(thread.getStackTrace());
    }
    return new Actor(
        id,
        thread.getName(),
        dumped != null ? dumped.state() : state,
        stall != null && stall.onMainThread,
        exiting,
        need,
        stack);
  }

  private List<Long> idsOf(Collection<Thread> met) {
    List<Long> ids = new ArrayList<>(met.size());
    for (Thread thread : met) {
      Long id = ThreadIds.of(thread);
      threads.put(id, thread);
      ids.add(id);
    }
    return ids;
  }
}
