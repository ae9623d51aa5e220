package org.tthread.internal.watchdog;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** How long a JVM's garbage collector has stopped its threads, and how full its heap is. */
public final class GarbageCollection {
  public static final GarbageCollection UNKNOWN = new GarbageCollection(List.of(), () -> 0, 0);

  private final List<GarbageCollectorMXBean> collectors;
  private final LongSupplier usedBytes;
  private final long maxBytes;

  private GarbageCollection(
      List<GarbageCollectorMXBean> collectors, LongSupplier usedBytes, long maxBytes) {
    // The cycles of ZGC and Shenandoah run beside the program. Their pauses have beans of their
    // own.
    this.collectors =
        collectors.stream().filter(bean -> !bean.getName().endsWith("Cycles")).toList();
    this.usedBytes = usedBytes;
    this.maxBytes = maxBytes;
  }

  public static GarbageCollection ofThisJvm() {
    return JmxThreads.HAS_JMX
        ? new GarbageCollection(
            ManagementFactory.getGarbageCollectorMXBeans(),
            GarbageCollection::usedHere,
            Runtime.getRuntime().maxMemory())
        : UNKNOWN;
  }

  public static GarbageCollection of(List<GarbageCollectorMXBean> collectors, MemoryMXBean memory) {
    return new GarbageCollection(
        collectors,
        () -> memory.getHeapMemoryUsage().getUsed(),
        memory.getHeapMemoryUsage().getMax());
  }

  static long usedHere() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  long usedBytes() {
    return usedBytes.getAsLong();
  }

  static String heap(long used, long max) {
    return (used >> 20) + " of " + (max >> 20) + " MB in use";
  }

  /** Returns the length of all pauses so far. */
  long pausedNanos() {
    long ms = 0;
    for (int i = 0; i < collectors.size(); i++) { // An iterator would need memory.
      ms += Math.max(0, collectors.get(i).getCollectionTime());
    }
    return TimeUnit.MILLISECONDS.toNanos(ms);
  }

  /** Blames the collector if these pauses were most of that time. */
  @Nullable String blame(long pausedNanos, long nanos, long peakBytes) {
    // Any program has a pause now and then, which may fill a short look.
    return pausedNanos <= Math.max(nanos / 2, Intervals.PING)
        ? null
        : "the garbage collector took "
            + Math.min(100, 100 * pausedNanos / Math.max(1, nanos))
            + " % of the time (heap: "
            + heap(peakBytes, maxBytes)
            + ")";
  }
}
