package org.tthread.internal.watchdog;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/**
 * The JDK's own waits, from its thread dumps. On a runtime without JMX there are none to be seen.
 * Before Java 19 a dump takes its ids from {@code getId}, so none in it is believed unchecked.
 */
final class Dumps {
  private static final boolean HAS_JMX =
      ModuleLayer.boot().findModule("java.management").isPresent();

  /** The live threads, once a lock's owner has had to be looked for among them. */
  private @Nullable List<Thread> live;

  /** Reads one thread, without its stack and without stopping it. */
  @Nullable Actor glance(long id) {
    return read(List.of(id), 0).get(id);
  }

  /** Reads these threads at one safepoint. */
  Map<Long, Actor> of(List<Long> ids) {
    return read(ids, Integer.MAX_VALUE);
  }

  /** As {@link #of}, but if one thread cannot be read, reads the others one by one. */
  Map<Long, Actor> asManyAsPossible(List<Long> ids) {
    Map<Long, Actor> actors = new HashMap<>(of(ids));
    if (actors.isEmpty()) {
      ids.forEach(id -> actors.putAll(of(List.of(id))));
    }
    return actors;
  }

  static boolean isUntimed(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }

  private Map<Long, Actor> read(List<Long> ids, int depth) {
    long[] known = ids.stream().mapToLong(Long::longValue).filter(id -> id > 0).toArray();
    if (!HAS_JMX || known.length == 0) {
      return Map.of();
    }
    @Nullable ThreadInfo[] infos;
    try {
      infos = ManagementFactory.getThreadMXBean().getThreadInfo(known, depth);
    } catch (RuntimeException e) {
      return Map.of(); // Somebody's getId has thrown.
    }
    Map<Long, Actor> actors = new HashMap<>();
    for (int i = 0; i < known.length; i++) {
      ThreadInfo info = infos[i];
      if (info != null) {
        actors.put(
            known[i],
            new Actor(
                known[i],
                info.getThreadName(),
                info.getThreadState(),
                false,
                false,
                needOf(info),
                List.of(info.getStackTrace())));
      }
    }
    return actors;
  }

  private @Nullable Need needOf(ThreadInfo info) {
    if (info.getLockOwnerName() == null) {
      return null;
    }
    Thread.State state = info.getThreadState();
    String what = (state == Thread.State.BLOCKED ? "monitor " : "lock ") + info.getLockName();
    // A wait of ours proves something only as a stall, which knows its terms.
    boolean timed =
        !isUntimed(state)
            || (state == Thread.State.WAITING && info.getLockName().startsWith("org.tthread."));
    return new Need(
        Kind.LOCK,
        what,
        "holds " + what,
        ownerOf(info),
        false,
        new Terms(timed, false, Serves.NOTHING),
        -1,
        null);
  }

  /** Returns the real id of the lock's owner, or none if it could be one of several. */
  private List<Long> ownerOf(ThreadInfo info) {
    if (live == null) {
      live = ManagedThread.allPlatformThreads();
    }
    List<Thread> namesakes =
        live.stream().filter(thread -> thread.getName().equals(info.getLockOwnerName())).toList();
    if (namesakes.stream().noneMatch(ThreadIds::isDisguised)) {
      return List.of(info.getLockOwnerId());
    }
    List<Long> ids =
        namesakes.stream()
            .filter(
                thread ->
                    ThreadIds.isDisguised(thread) || ThreadIds.of(thread) == info.getLockOwnerId())
            .map(ThreadIds::of)
            .toList();
    return ids.size() == 1 ? ids : List.of();
  }
}
