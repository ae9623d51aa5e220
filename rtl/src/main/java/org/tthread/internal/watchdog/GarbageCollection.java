package org.tthread.internal.watchdog;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How long a JVM's garbage collector has stopped its threads, and how full its heap is. */
public final class GarbageCollection {
  public static final GarbageCollection UNKNOWN = new GarbageCollection(List.of(), () -> "");

  private final List<GarbageCollectorMXBean> collectors;
  private final Supplier<String> heap;

  private GarbageCollection(List<GarbageCollectorMXBean> collectors, Supplier<String> heap) {
    // The cycles of ZGC and Shenandoah run beside the program. Their pauses have beans of their
    // own.
    this.collectors =
        collectors.stream().filter(bean -> !bean.getName().endsWith("Cycles")).toList();
    this.heap = heap;
  }

  public static GarbageCollection ofThisJvm() {
    return JmxThreads.HAS_JMX
        ? new GarbageCollection(
            ManagementFactory.getGarbageCollectorMXBeans(), GarbageCollection::thisHeap)
        : UNKNOWN;
  }

  public static GarbageCollection of(List<GarbageCollectorMXBean> collectors, MemoryMXBean memory) {
    return new GarbageCollection(
        collectors,
        () -> {
          MemoryUsage usage = memory.getHeapMemoryUsage();
          return heap(usage.getUsed(), usage.getMax());
        });
  }

  static String thisHeap() {
    Runtime runtime = Runtime.getRuntime();
    return heap(runtime.totalMemory() - runtime.freeMemory(), runtime.maxMemory());
  }

  private static String heap(long used, long max) {
    return (used >> 20) + " of " + (max >> 20) + " MB in use";
  }

  /** Returns the length of all pauses so far. */
  long pausedNanos() {
    long ms = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      ms += Math.max(0, collector.getCollectionTime());
    }
    return TimeUnit.MILLISECONDS.toNanos(ms);
  }

  /** Blames the collector if these pauses were most of that time. */
  @Nullable String blame(long pausedNanos, long nanos) {
    // Any program has a pause now and then, which may fill a short look.
    return pausedNanos <= Math.max(nanos / 2, Intervals.PING)
        ? null
        : "the garbage collector took "
            + Math.min(100, 100 * pausedNanos / Math.max(1, nanos))
            + " % of the time (heap: "
            + heap.get()
            + ")";
  }
}
