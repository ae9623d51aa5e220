package org.tthread.threading;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.tthread.classes.Classes;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;

/** One parallel loop in progress. */
final class Loop extends Job {
  /*
   * Runners claim chunks of the range in rising order, so when an index breaks the loop every lower
   * one is in the hands of a runner that will come to it. Each runner first offers the pool one
   * more, which starts only if a thread is free: so the loop spreads over the idle threads, and
   * over the stand-ins of those that wait. A runner leaves only when nothing is left to claim, so
   * the last to leave sets `done`. At most one offer is open at a time, so the loop itself is the
   * job.
   *
   * Offsets from `low` are unsigned, since a range may have more than Long.MAX_VALUE indices.
   */

  /** Why the loop ends early, if it does. */
  record Ending(boolean stopped, boolean faulted, OptionalLong lowestBreak) {}

  private static final Ending NONE = new Ending(false, false, OptionalLong.empty());

  /** A chunk is this share of what is left for each thread, so the last are small and even out. */
  private static final int CHUNKS_PER_THREAD = 8;

  private final long low;
  private final long lastOffset;
  private final int stride;
  private final TParallel.LongBody body;
  private final TThreadPool pool;

  private final AtomicLong nextOffset = new AtomicLong();
  private final AtomicReference<Ending> ending = new AtomicReference<>(NONE);
  private final AtomicInteger offered = new AtomicInteger(1);
  private final AtomicInteger active = new AtomicInteger();
  private final Queue<Thread> runners = new ConcurrentLinkedQueue<>();
  private final Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
  private final EventObject done = new Done();

  /** Whether the caller has left without waiting for the runners. */
  private volatile boolean abandoned;

  private Loop(long low, long high, int stride, TParallel.LongBody body, TThreadPool pool) {
    this.low = low;
    this.lastOffset = high - low;
    this.stride = stride;
    this.body = body;
    this.pool = pool;
  }

  static TLoopResult run(
      int stride, long low, long high, TParallel.LongBody body, TThreadPool pool) {
    checkArgument(stride >= 0, "A stride must be 0 or more, but was %s", stride);
    requireNonNull(body, "body");
    pool.checkOpen();
    return low > high
        ? new TLoopResult(false, OptionalLong.empty())
        : new Loop(low, high, stride, body, pool).complete();
  }

  private TLoopResult complete() {
    // The main thread only runs calls: inside a body it might wait for one that is waiting for it.
    if (Classes.isMainThread()) {
      pool.execute(this);
    } else {
      run();
    }
    try {
      TaskWaits.await(done, Timeouts.FOREVER);
    } catch (RuntimeException | Error e) {
      fault();
      abandoned = true;
      drainFailures(
          failure -> {
            if (failure != e) {
              e.addSuppressed(failure);
            }
          });
      throw e;
    } finally {
      pool.withdraw(this);
    }
    if (!failures.isEmpty()) {
      throw EAggregateException.of(failures);
    }
    return new TLoopResult(ending().stopped(), ending().lowestBreak());
  }

  @Override
  public void run() {
    active.incrementAndGet();
    try {
      runners.add(Thread.currentThread());
      runChunks();
    } catch (Throwable e) {
      fault();
      failures.add(e);
      if (abandoned) {
        drainFailures(late -> Log.error("{} failed {}", this, "after its caller had left", late));
      }
    } finally {
      runners.remove(Thread.currentThread());
      if (active.decrementAndGet() == 0) {
        done.set();
      }
    }
  }

  private void drainFailures(Consumer<Throwable> sink) {
    for (Throwable failure = failures.poll(); failure != null; failure = failures.poll()) {
      sink.accept(failure);
    }
  }

  /** An offer beside a runner only makes the loop faster. */
  @Override
  boolean isNeeded() {
    return active.get() == 0 && !done.isSet();
  }

  private void runChunks() {
    TLoopState state = new TLoopState(this);
    boolean hasOffered = false;
    for (long first = nextOffset.get();
        isInRange(first) && !shouldSkip(low + first);
        first = nextOffset.get()) {
      long last = first + chunkSize(lastOffset - first) - 1;
      if (nextOffset.compareAndSet(first, last + 1)) {
        if (!hasOffered && last != lastOffset) {
          hasOffered = true;
          offerRunner();
        }
        runChunk(low + first, low + last, state);
      }
    }
  }

  private boolean isInRange(long offset) {
    return Long.compareUnsigned(offset, lastOffset) <= 0;
  }

  /** Returns from 1 to {@code others + 1}, where that many follow the first unclaimed index. */
  private long chunkSize(long others) {
    long size =
        stride > 0
            ? stride
            : 1 + Long.divideUnsigned(others, (long) CHUNKS_PER_THREAD * pool.parallelism());
    return Long.compareUnsigned(size, others) > 0 ? others + 1 : size;
  }

  private void offerRunner() {
    if (offered.incrementAndGet() <= pool.getMaxWorkerThreads()) {
      try {
        pool.execute(this);
      } catch (IllegalStateException e) {
        // The pool has been shut down meanwhile. The runners that there are will do.
      }
    }
  }

  private void runChunk(long first, long last, TLoopState state) {
    for (long index = first; !shouldSkip(index); index++) {
      state.index = index;
      body.accept(index, state);
      if (index == last) {
        return;
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // One comparison for each index of an undisturbed loop.
  boolean shouldSkip(long index) {
    Ending now = ending();
    return now != NONE
        && (now.stopped() || now.faulted() || index > now.lowestBreak().orElse(index));
  }

  Ending ending() {
    return requireNonNull(ending.get());
  }

  void breakAt(long index) {
    ending.updateAndGet(
        old -> {
          if (old.stopped()) {
            throw new IllegalStateException(Names.refusal("break", this, "it has been stopped"));
          }
          return new Ending(
              false,
              old.faulted(),
              OptionalLong.of(Math.min(index, old.lowestBreak().orElse(index))));
        });
  }

  void stop() {
    ending.updateAndGet(
        old -> {
          if (old.lowestBreak().isPresent()) {
            throw new IllegalStateException(Names.refusal("stop", this, "it has been broken"));
          }
          return new Ending(true, old.faulted(), old.lowestBreak());
        });
  }

  private void fault() {
    ending.updateAndGet(old -> new Ending(old.stopped(), true, old.lowestBreak()));
  }

  private final class Done extends CompletionEvent {
    @Override
    public List<Thread> holders() {
      return isNeeded() ? pool.threadsIfFull() : List.copyOf(runners);
    }

    @Override
    public boolean anyHolderSuffices() {
      return isNeeded();
    }

    @Override
    public String toString() {
      return Loop.this.toString();
    }
  }

  @Override
  public String toString() {
    return "the parallel loop from " + low + " to " + (low + lastOffset);
  }
}
