package org.tthread.internal.watchdog;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/**
 * The JDK's own waits, from its thread dumps. On a runtime without JMX there are none to be seen.
 */
final class Dumps {
  private static final boolean HAS_JMX =
      ModuleLayer.boot().findModule("java.management").isPresent();

  private Dumps() {}

  /** Reads one thread, without its stack and without stopping it. */
  static @Nullable Actor glance(long id) {
    ThreadInfo info =
        HAS_JMX && id > 0 ? ManagementFactory.getThreadMXBean().getThreadInfo(id) : null;
    return info == null ? null : read(info);
  }

  /** Reads these threads at one safepoint. */
  static Map<Long, Actor> of(List<Long> ids) {
    long[] array = ids.stream().mapToLong(Long::longValue).filter(id -> id > 0).toArray();
    return HAS_JMX && array.length > 0
        ? read(ManagementFactory.getThreadMXBean().getThreadInfo(array, Integer.MAX_VALUE))
        : Map.of();
  }

  /** Reads all platform threads at one safepoint. */
  static Map<Long, Actor> all() {
    return HAS_JMX
        ? read(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false))
        : Map.of();
  }

  static boolean isUntimed(Thread.State state) {
    return state == Thread.State.BLOCKED || state == Thread.State.WAITING;
  }

  private static Map<Long, Actor> read(@Nullable ThreadInfo[] infos) {
    Map<Long, Actor> actors = new HashMap<>();
    for (ThreadInfo info : infos) {
      if (info != null) {
        actors.put(info.getThreadId(), read(info));
      }
    }
    return actors;
  }

  private static Actor read(ThreadInfo info) {
    return new Actor(
        info.getThreadId(),
        info.getThreadName(),
        info.getThreadState(),
        false,
        false,
        needOf(info),
        List.of(info.getStackTrace()));
  }

  private static @Nullable Need needOf(ThreadInfo info) {
    if (info.getLockOwnerId() < 0) {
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
        List.of(info.getLockOwnerId()),
        false,
        new Terms(timed, false, Serves.NOTHING),
        -1,
        null);
  }
}
