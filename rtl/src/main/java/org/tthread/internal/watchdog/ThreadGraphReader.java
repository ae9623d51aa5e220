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
import org.tthread.internal.analysis.Findings.Cycle;
import org.tthread.internal.analysis.InferredWaits;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.support.JvmShutdown;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LibraryThread;

/**
 * Reads this JVM's threads into a graph: our own waits from their long waits, and the JDK's from
 * {@link JmxThreads}.
 */
public final class ThreadGraphReader {
  private final Map<Long, LongWait> longWaits = new HashMap<>();

  /** The version of each long wait that is in a graph, as it was when it was first read. */
  private final Map<LongWait, Integer> versions = new HashMap<>();

  /** The threads that were met as objects. A dump has neither virtual nor ended ones. */
  private final Map<Long, Thread> threads = new HashMap<>();

  private final JmxThreads jmx = new JmxThreads();
  private final boolean jvmIsEnding = JvmShutdown.hasBegun();

  ThreadGraphReader(List<LongWait> listed) {
    for (LongWait longWait : listed) {
      longWaits.put(longWait.threadId, longWait);
    }
  }

  /** Returns what this thread is in a long wait of ours for, if anything. */
  public @Nullable Blocker blockerOf(long threadId) {
    LongWait longWait = longWaits.get(threadId);
    return longWait == null ? null : longWait.blocker;
  }

  @Nullable LongWait longWaitOf(ThreadNode node) {
    return longWaits.get(node.id());
  }

  @Nullable Thread threadOf(ThreadNode node) {
    return threads.get(node.id());
  }

  /** Takes all platform threads with their stacks, those in a long wait, and {@code others}. */
  public ThreadGraph allThreads(@Nullable Thread main, Collection<Thread> others) {
    List<Long> live = idsOf(LibraryThread.allPlatformThreads());
    Map<Long, ThreadNode> dump = jmx.asManyAsPossible(live);
    Set<Long> roots = new TreeSet<>(live);
    roots.addAll(longWaits.keySet());
    roots.addAll(idsOf(others));
    return InferredWaits.complete(
        follow(roots, dump::get, true).nodes().values(),
        main == null ? 0 : ThreadIds.of(main),
        jmx::joinedBy);
  }

  /**
   * Takes these threads and all that they wait for, without stacks. It stops no thread, so its
   * parts are from different moments and may show a cycle that never was.
   */
  ThreadGraph withoutStacks(Collection<Long> roots) {
    return follow(roots, jmx::glance, false);
  }

  /** As {@link #withoutStacks}, with stacks. */
  ThreadGraph withStacks(Thread root) {
    return follow(idsOf(List.of(root)), id -> jmx.of(List.of(id)).get(id), true);
  }

  /**
   * Takes a suspected cycle again, with stacks, so that it is true provided that {@link
   * #isUnchanged} is afterwards. The JDK's waits are read at one safepoint; ours after it, and only
   * those that the first reading saw before it. If their versions are unchanged later, their
   * threads held still throughout, and so did every thread that was blocked behind one of them at
   * the safepoint.
   */
  ThreadGraph confirm(Cycle cycle) {
    List<Long> members = cycle.members().stream().map(ThreadNode::id).toList();
    versions.clear();
    Set<Long> involved = withoutStacks(members).nodes().keySet();
    longWaits.keySet().retainAll(involved);
    Map<Long, ThreadNode> dump =
        jmx.of(involved.stream().filter(id -> !longWaits.containsKey(id)).toList());
    return follow(members, dump::get, true);
  }

  /**
   * Whether the versions in the last graph are unchanged, and no wait in it is about to be broken.
   */
  boolean isUnchanged(ThreadGraph graph) {
    for (ThreadNode node : graph.nodes().values()) {
      LongWait longWait = longWaitOf(node);
      if (longWait != null && node.waitInfo() != null && !isStillWaiting(longWait)) {
        return false;
      }
    }
    return true;
  }

  private boolean isStillWaiting(LongWait longWait) {
    int now = longWait.version.get();
    Integer first = versions.putIfAbsent(longWait, now);
    return now % 2 != 0 && (first == null || first == now) && !longWait.isVictim;
  }

  private ThreadGraph follow(
      Collection<Long> roots, LongFunction<@Nullable ThreadNode> dump, boolean withStacks) {
    long now = Parker.nanoTime();
    List<ThreadNode> nodes = new ArrayList<>();
    Set<Long> seen = new HashSet<>(roots);
    Deque<Long> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      ThreadNode node = read(open.remove(), dump, withStacks, now);
      if (node != null) {
        nodes.add(node);
        for (Long holder : node.waitInfo() == null ? List.<Long>of() : node.waitInfo().holders()) {
          if (seen.add(holder)) {
            open.add(holder);
          }
        }
      }
    }
    return ThreadGraph.of(nodes);
  }

  private @Nullable ThreadNode read(
      long id, LongFunction<@Nullable ThreadNode> dump, boolean withStacks, long now) {
    LongWait longWait = longWaits.get(id);
    Thread thread = longWait != null ? longWait.thread : threads.get(id);
    if (thread == null) {
      return dump.apply(id);
    }
    Thread.State state = thread.getState();
    // Loading JMX is dear, and a thread in another state is plainly not stuck.
    boolean mayBeBlocked = longWait == null && ThreadGraph.isUntimed(state);
    ThreadNode dumped = withStacks || mayBeBlocked ? dump.apply(id) : null;
    WaitInfo waitInfo = null;
    if (longWait != null && isStillWaiting(longWait)) {
      waitInfo = longWait.describe(idsOf(longWait.blocker.holders()), now);
    } else if (longWait == null && dumped != null) {
      waitInfo = dumped.waitInfo();
    }
    List<StackTraceElement> stack = List.of();
    boolean exiting = jvmIsEnding && JvmShutdown.isExiting(thread);
    if (withStacks || exiting) {
      stack = dumped != null && withStacks ? dumped.stack() : List.of(thread.getStackTrace());
    }
    return new ThreadNode(
        id,
        thread.getName(),
        dumped != null ? dumped.state() : state,
        longWait != null && longWait.onMainThread,
        exiting,
        waitInfo,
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
