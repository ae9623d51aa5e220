package org.tthread.internal.watchdog;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.InferredWaits;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LibraryThread;

/**
 * The JDK's own waits, from its thread dumps. On a runtime without JMX there are none to be seen.
 * Before Java 19 a dump takes its ids from {@code getId}, so none in it is believed unchecked.
 */
public final class JmxThreads {
  static final boolean HAS_JMX = ModuleLayer.boot().findModule("java.management").isPresent();

  /** The live threads, once one has had to be looked for among them. */
  private @Nullable List<Thread> live;

  /** What each thread that was read is waiting on. */
  private final Map<Long, LockInfo> locks = new HashMap<>();

  JmxThreads() {}

  /** Takes all platform threads of the JVM, as a rule another, to which the bean belongs. */
  public static ThreadGraph allThreads(ThreadMXBean jvm) {
    JmxThreads jmx = new JmxThreads();
    jmx.live = List.of();
    List<ThreadNode> nodes =
        Stream.of(jvm.dumpAllThreads(false, false))
            .map(info -> jmx.read(info.getThreadId(), info))
            .toList();
    return InferredWaits.complete(
        nodes,
        InferredWaits.dispatchThread(nodes),
        InferredWaits.joinedByClass(
            nodes,
            joiner -> {
              LockInfo lock = jmx.locks.get(joiner.id());
              return lock == null ? null : lock.getClassName();
            }));
  }

  /** Returns how long a thread has had a processor, or a constant if the JVM does not tell. */
  public static long cpuNanos(Thread thread) {
    return HAS_JMX && ManagementFactory.getThreadMXBean().isThreadCpuTimeSupported()
        ? ManagementFactory.getThreadMXBean().getThreadCpuTime(ThreadIds.of(thread))
        : -1;
  }

  /** Whether a thread runs native code, be it through JNI or a foreign call, which has no frame. */
  public static boolean isInNative(Thread thread) {
    ThreadInfo info = infoOf(thread);
    return info != null && info.isInNative();
  }

  /**
   * A wait of the JDK's.
   *
   * @param lock the class and the identity of what is waited on
   * @param ownerId the id of its owner, or -1
   * @param count how often the thread has been in this state
   */
  public record JdkWait(String lock, long ownerId, long count) {}

  /** Returns what a thread waits on, without stopping it. */
  public static @Nullable JdkWait jdkWaitOf(Thread thread) {
    ThreadInfo info = infoOf(thread);
    if (info == null || info.getLockName() == null) {
      return null;
    }
    boolean blocked = info.getThreadState() == Thread.State.BLOCKED;
    return new JdkWait(
        info.getLockName(),
        info.getLockOwnerId(),
        blocked ? info.getBlockedCount() : info.getWaitedCount());
  }

  private static @Nullable ThreadInfo infoOf(Thread thread) {
    try {
      return HAS_JMX
          ? ManagementFactory.getThreadMXBean().getThreadInfo(ThreadIds.of(thread))
          : null;
    } catch (RuntimeException e) {
      return null; // The getId of the lock's owner has thrown.
    }
  }

  /** Returns the thread whose monitor this one was read to wait on, as {@code join} does. */
  List<Long> joinedBy(ThreadNode joiner) {
    LockInfo lock = locks.get(joiner.id());
    return live().stream()
        .filter(
            thread ->
                lock != null
                    && System.identityHashCode(thread) == lock.getIdentityHashCode()
                    && thread.getClass().getName().equals(lock.getClassName()))
        .map(ThreadIds::of)
        .toList();
  }

  private List<Thread> live() {
    if (live == null) {
      live = LibraryThread.allPlatformThreads();
    }
    return live;
  }

  /** Reads one thread, without its stack and without stopping it. */
  @Nullable ThreadNode glance(long id) {
    return read(List.of(id), 0).get(id);
  }

  /** Reads these threads at one safepoint. */
  Map<Long, ThreadNode> of(List<Long> ids) {
    return read(ids, Integer.MAX_VALUE);
  }

  /** As {@link #of}, but if one thread cannot be read, reads the others one by one. */
  Map<Long, ThreadNode> asManyAsPossible(List<Long> ids) {
    Map<Long, ThreadNode> nodes = new HashMap<>(of(ids));
    if (nodes.isEmpty()) {
      ids.forEach(id -> nodes.putAll(of(List.of(id))));
    }
    return nodes;
  }

  private Map<Long, ThreadNode> read(List<Long> ids, int depth) {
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
    Map<Long, ThreadNode> nodes = new HashMap<>();
    for (int i = 0; i < known.length; i++) {
      ThreadInfo info = infos[i];
      if (info != null) {
        nodes.put(known[i], read(known[i], info));
      }
    }
    return nodes;
  }

  private ThreadNode read(long id, ThreadInfo info) {
    if (info.getLockInfo() != null) {
      locks.put(id, info.getLockInfo());
    }
    return new ThreadNode(
        id,
        info.getThreadName(),
        info.getThreadState(),
        false,
        false,
        waitOf(info),
        List.of(info.getStackTrace()));
  }

  private @Nullable WaitInfo waitOf(ThreadInfo info) {
    return info.getLockOwnerName() == null
        ? null
        : WaitInfo.ofLock(info.getThreadState(), info.getLockName(), ownerOf(info));
  }

  /** Returns the real id of the lock's owner, or none if it could be one of several. */
  private List<Long> ownerOf(ThreadInfo info) {
    List<Thread> namesakes =
        live().stream().filter(thread -> thread.getName().equals(info.getLockOwnerName())).toList();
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
