package org.tthread.internal.calls;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.ThreadIds;

/**
 * Keeps calls that wait, and so run other calls, from nesting until the stack overflows. Used on
 * the main thread.
 */
final class NestingLimit {
  /*
   * Nobody can tell whether a wait needs one of the pending calls, so past DEPTH it is first given
   * time to end without. That delay grows with the depth, so that calls whose waits end by
   * themselves stop nesting, while those that need a later call still get it. The one exception to
   * the order is that a synchronized call may then pass the queued calls of other threads.
   */

  static final int DEPTH = 32;

  /** The stack is measured at a depth that few programs reach, and that has used little of it. */
  private static final int MEASURING_DEPTH = 4;

  private static final long FIRST_DELAY_NANOS = 1_000_000;
  private static final int LEVELS_PER_DOUBLING = 32;

  /** Up to 32 ms, so that a program that does need some hundred levels has them in seconds. */
  private static final int MAX_DOUBLINGS = 5;

  /** With the stack running out: only a wait that is all but hung may use the rest. */
  private static final long LAST_DELAY_NANOS = 3_000_000_000L;

  /** A running call past {@link #DEPTH} that has asked for others to be run. */
  private record Level(long since, long delay) {}

  private final CallList calls;
  private int depth;
  private @Nullable Level level;

  // What counts as room on the stack of the thread with this id.
  private long measuredThread;
  private int ampleFrames = StackReserve.AMPLE_FRAMES;

  NestingLimit(CallList calls) {
    this.calls = calls;
  }

  boolean isDeep() {
    return depth >= DEPTH;
  }

  /** Whether calls are being left for later just now. */
  boolean isPostponing() {
    return isDeep() && !isDelayOver();
  }

  void run(Runnable call) {
    int outerDepth = depth;
    Level running = level;
    if (outerDepth == MEASURING_DEPTH) {
      measureStack();
    }
    depth = outerDepth + 1;
    level = null;
    try {
      call.run();
    } finally {
      depth = outerDepth;
      level = running;
    }
  }

  private void measureStack() {
    long thread = ThreadIds.of(Thread.currentThread());
    if (thread != measuredThread) {
      ampleFrames = StackReserve.ampleFrames();
      measuredThread = thread;
    }
  }

  /** Whether the running call has been kept waiting long enough. */
  private boolean isDelayOver() {
    if (level == null) {
      level = new Level(Parker.nanoTime(), delay());
    }
    return Parker.nanoTime() - level.since >= level.delay;
  }

  private long delay() {
    if (StackReserve.hasRoom(ampleFrames)) {
      return FIRST_DELAY_NANOS << Math.min((depth - DEPTH) / LEVELS_PER_DOUBLING, MAX_DOUBLINGS);
    }
    return LAST_DELAY_NANOS;
  }

  /** Takes a call below the limit that a deep wait for {@code holders} needs. Under ThreadLock. */
  @Nullable Runnable take(long limit, List<Thread> holders) {
    boolean delayOver = isDelayOver();
    Set<@Nullable Thread> withOlderCalls = Collections.newSetFromMap(new IdentityHashMap<>());
    @Nullable Thread[] chosen = {null};
    if (calls.synchronizedCount() > 0 && (delayOver || !holders.isEmpty())) {
      calls.forEach(
          (chunk, slot, call) -> {
            boolean isOldest = withOlderCalls.add(chunk.senders[slot]);
            if (chunk.base + slot < limit
                && call instanceof SyncCall sync
                && (holders.contains(sync.caller) || (delayOver && isOldest))) {
              chosen[0] = sync.caller;
            }
            return chosen[0] == null && chunk.base + slot < limit;
          });
    }
    if (chosen[0] != null) {
      return calls.takeOldestOf(chosen[0]);
    }
    return delayOver ? calls.take(limit) : null;
  }
}
