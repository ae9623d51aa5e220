package org.tthread.internal.calls;

import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.StackReserve;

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

    depth = outerDepth + 1;

    level = null;
    try {
      call.run();
    } finally {
      depth = outerDepth;
      level = running;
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
    if (StackReserve.isAmple()) {
      return FIRST_DELAY_NANOS << Math.min((depth - DEPTH) / LEVELS_PER_DOUBLING, MAX_DOUBLINGS);
    }
    return LAST_DELAY_NANOS;
  }

  /** Takes a call below the limit that a deep wait for {@code holders} needs. Under ThreadLock. */
  @Nullable Runnable take(long limit, List<Thread> holders) {
    boolean delayOver = isDelayOver();
    Search search = new Search(limit, holders, delayOver);
    if (calls.synchronizedCount() > 0 && (delayOver || !holders.isEmpty())) {
      calls.forEach(search);
    }
    if (search.found != null) {
      return calls.take(search.found.chunk(), search.found.slot());
    }
    return delayOver ? calls.take(limit) : null;
  }

  private record Place(CallChunk chunk, int slot) {}

  /** Looks for a thread that is held up in synchronize, and finds the oldest of its calls. */
  private static final class Search implements CallList.Visitor {
    @Nullable Place found;

    private final IdentityHashMap<@Nullable Thread, Place> oldest = new IdentityHashMap<>();
    private final long limit;
    private final List<Thread> holders;
    private final boolean anySender;

    Search(long limit, List<Thread> holders, boolean anySender) {
      this.limit = limit;
      this.holders = holders;
      this.anySender = anySender;
    }

    @Override
    public boolean visit(CallChunk chunk, int slot, Runnable call) {
      if (chunk.base + slot >= limit) {
        return false;
      }
      Thread sender = chunk.senders[slot];
      Place earlier = oldest.get(sender);
      if (earlier == null) {
        oldest.put(sender, new Place(chunk, slot));
      }
      if (call instanceof SyncCall
          && (holders.contains(sender) || (anySender && earlier == null))) {
        found = oldest.get(sender);
      }
      return found == null;
    }
  }
}
