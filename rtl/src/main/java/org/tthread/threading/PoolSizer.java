package org.tthread.threading;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Scheduler;
import org.tthread.internal.support.Settings;
import org.tthread.internal.watchdog.JmxThreads;

/**
 * Sizes a pool while jobs wait in its queue: one thread beyond the minimum for each that is
 * blocked. {@link Turns} judges those that wait for their turn. It stops ticking once the queue has
 * been empty for a while.
 */
final class PoolSizer {
  /** A job that has not ended from one tick to the next, and is not computing, is blocked. */
  private static final long TICK_NANOS = 50_000_000;

  /** A computing thread may be spinning for a job in the queue, so this many ticks add one too. */
  private static final int COMPUTING_TICKS = 40;

  private static final int IDLE_TICKS = 40;

  /** Taking a stack stops every thread, so one that runs the same job is looked at this seldom. */
  private static final int TICKS_PER_STACK = 10;

  /** Of a stuck pool's threads, how many a warning shows. */
  private static final int MAX_SHOWN = 5;

  /** A native call that has a processor this long between two ticks is computing, not doing I/O. */
  private static final long COMPUTING_NANOS = TICK_NANOS / 20;

  /** On a busy machine a thread that computes may get no processor for this many ticks. */
  private static final int STARVED_TICKS = 6;

  /**
   * What was seen of a thread.
   *
   * @param ticks for how long it has had this job
   * @param cpuNanos its processor time, if it is in a native call
   * @param computesUntil the value of {@code ticks} from which that call counts as I/O
   */
  private record Sight(
      Runnable job, int ticks, boolean inNative, long cpuNanos, int computesUntil) {}

  private final PoolExecutor workers;
  private final AtomicBoolean running = new AtomicBoolean();

  // Used by the scheduler's thread.
  private int idleTicks;
  private Map<PoolThread, Sight> sights = Map.of();
  private final Turns turns = new Turns();
  private int inLineCount;
  private long taken;
  private int stalledTicks;
  private boolean warned;

  PoolSizer(PoolExecutor workers) {
    this.workers = workers;
  }

  void ensureRunning() {
    if (!running.get() && running.compareAndSet(false, true)) {
      try {
        Scheduler.HOUSEKEEPING.schedule(this::run, TICK_NANOS);
      } catch (OutOfMemoryError | LinkageError e) {
        running.set(false); // The next job tries again.
      }
    }
  }

  private void run() {
    tick();
    idleTicks = workers.queue.isEmpty() ? idleTicks + 1 : 0;
    if (idleTicks < IDLE_TICKS && !workers.pool.drained.isSet()) {
      Scheduler.HOUSEKEEPING.schedule(this::run, TICK_NANOS);
      return;
    }
    idleTicks = 0;
    // A submitter adds its job and then reads the flag, so one of us sees the other.
    running.set(false);
    if (!workers.queue.isEmpty()) {
      ensureRunning();
    }
  }

  /** Looks at the pool once, and resizes it. */
  void tick() {
    long takenNow = workers.queue.taken();
    boolean stalled = takenNow == taken && workers.queue.countNeeded(1) > 0;
    taken = takenNow;
    stalledTicks = stalled ? stalledTicks + 1 : 0;
    warned &= stalled;
    if (workers.queue.isEmpty()) {
      sights = Map.of();
      turns.clear();
      return;
    }
    int size = workers.getPoolSize();
    int blocked = countBlocked();
    boolean allBlocked = blocked >= size;
    if (allBlocked) {
      // Each thread so far has only blocked, so the next ones are likely to.
      workers.growTo(Math.max(size + workers.min, 2 * size));
    } else if (size < workers.min + blocked) {
      workers.growTo(workers.min + blocked);
    } else if (stalledTicks >= COMPUTING_TICKS * (1 + size - workers.min - blocked)
        && size < workers.max) {
      workers.growTo(size + 1);
      stalledTicks = 0;
    } else if (!stalled) { // Or a thread that was added for the stall might retire unused.
      workers.shrinkTo(workers.min + Math.max(blocked, countResting() - inLineCount));
    }
    if (allBlocked
        && size >= workers.max
        && !warned
        && stalledTicks * TICK_NANOS >= Settings.warningNanos) {
      warned = true;
      warn();
    }
  }

  private int countBlocked() {
    Map<PoolThread, Sight> seen = new HashMap<>();
    Map<PoolThread, Turns.Turn> inLine = new HashMap<>();
    Set<PoolThread> computing = new HashSet<>();
    int blocked = 0;
    for (PoolThread thread : workers.threads) {
      Runnable job = thread.job;
      if (job == null) {
        continue;
      }
      Turns.Turn turn = Turns.awaitedBy(thread);
      Thread.State state = thread.getState();
      if (turn == null && state != Thread.State.RUNNABLE) {
        turn = Turns.awaitedBy(thread); // It may just have joined a line.
      }
      Sight last = sights.get(thread);
      boolean runnable = state == Thread.State.RUNNABLE;
      Sight now =
          last == null || last.job() != job
              ? new Sight(job, 0, false, 0, 0)
              : lookAgain(thread, runnable, last);
      seen.put(thread, now);
      if (turn != null) {
        inLine.put(thread, turn);
      } else if (runnable && !(now.inNative() && now.ticks() >= now.computesUntil())) {
        computing.add(thread);
      } else if (now.ticks() > 0) {
        blocked++;
      }
    }
    sights = seen;
    inLineCount = inLine.size();
    return blocked + turns.countBlocked(inLine, workers.threads, computing);
  }

  private static Sight lookAgain(Thread thread, boolean runnable, Sight last) {
    int ticks = last.ticks() + 1;
    boolean look = ticks < 3 || ticks % TICKS_PER_STACK == 0;
    boolean inNative = runnable && (look ? isInNativeCall(thread) : last.inNative());
    long cpuNanos = inNative ? JmxThreads.cpuNanos(thread) : 0;
    boolean computed = last.inNative() && cpuNanos - last.cpuNanos() >= COMPUTING_NANOS;
    return new Sight(
        last.job(),
        ticks,
        inNative,
        cpuNanos,
        computed ? ticks + STARVED_TICKS : last.computesUntil());
  }

  /** Counts the threads that are not known to be using a processor, which need not retire. */
  private int countResting() {
    return (int)
        workers.threads.stream()
            .filter(thread -> thread.getState() != Thread.State.RUNNABLE)
            .count();
  }

  /**
   * The JVM shows a thread that is blocked in I/O or a foreign call as running. Its own natives
   * compute.
   */
  private static boolean isInNativeCall(Thread thread) {
    StackTraceElement[] stack = thread.getStackTrace();
    return (stack.length > 0 && stack[0].isNativeMethod())
        ? !stack[0].getClassName().matches("(java\\.(lang|util)|jdk\\.internal)\\..*")
        : JmxThreads.isInNative(thread);
  }

  private void warn() {
    String message =
        "%s has started none of its %d waiting jobs for %d ms: it has its maximum of %d threads, and all are blocked"
            .formatted(
                workers.pool,
                workers.queue.size(),
                TimeUnit.NANOSECONDS.toMillis(stalledTicks * TICK_NANOS),
                workers.max);
    Log.warnAsync(
        new Report(
            message,
            workers.threads.stream()
                .limit(MAX_SHOWN)
                .map(
                    thread ->
                        new Report.Stack(
                            Names.of(thread) + " runs " + thread.job,
                            Report.Stack.trim(List.of(thread.getStackTrace()))))
                .toList()));
  }
}
