package org.tthread.internal.watchdog;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.Report.Stack;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.ThreadIds;

/**
 * Finds the JDK's locks that are held across {@code synchronize}. The JVM tells what a thread
 * holds, but not what the main thread ever takes, so each of the application's own counts.
 */
public final class HeldJdkLocks {
  private final Map<List<StackTraceElement>, Integer> callsByStack = new ConcurrentHashMap<>();
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  /** Returns what is new about the locks that the current thread holds. */
  public List<Report> heldAcrossSynchronize() {
    long id = ThreadIds.of(Thread.currentThread());
    if (!JmxThreads.HAS_JMX || id <= 0 || ThreadIds.isDisguised(Thread.currentThread())) {
      return List.of();
    }
    Stack stack = Stack.of(Names.of(Thread.currentThread()), new Throwable());
    // The JVM searches its whole heap for a thread's ReentrantLocks, so a place is asked ever more
    // rarely.
    boolean thorough = Integer.bitCount(callsByStack.merge(stack.frames(), 1, Integer::sum)) == 1;
    ThreadInfo info = dump(id, thorough);
    if (info == null) {
      return List.of();
    }
    Stream<String> monitors =
        Stream.of(info.getLockedMonitors())
            .filter(
                monitor ->
                    monitor.getLockedStackFrame() != null
                        && StackFrames.isApplication(monitor.getLockedStackFrame()))
            .map(
                monitor ->
                    "the monitor of a %s, entered in %s,"
                        .formatted(
                            monitor.getClassName(),
                            StackFrames.method(monitor.getLockedStackFrame())));
    Stream<String> locks =
        Stream.of(info.getLockedSynchronizers())
            .map(LockInfo::getClassName)
            .filter(type -> type.startsWith("java.util.concurrent.locks.Reentrant"))
            .map(type -> "a " + type.replaceAll(".*\\.|\\$.*", ""));
    return Stream.concat(monitors, locks)
        .filter(lock -> reported.add(lock + StackFrames.application(stack.frames())))
        .map(
            lock ->
                new Report(
                    "Possible deadlock:\n  %s held %s across synchronize\n  It is one if the main thread ever takes that lock, which the JVM does not tell"
                        .formatted(stack.title(), lock),
                    List.of(stack)))
        .toList();
  }

  /** Asked for the synchronizers of one thread, HotSpot pins those of all the others for good. */
  private static @Nullable ThreadInfo dump(long id, boolean withSynchronizers) {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    if (!withSynchronizers) {
      return threads.getThreadInfo(new long[] {id}, true, false)[0];
    }
    return Stream.of(threads.dumpAllThreads(true, true))
        .filter(info -> info != null && info.getThreadId() == id)
        .findFirst()
        .orElse(null);
  }
}
