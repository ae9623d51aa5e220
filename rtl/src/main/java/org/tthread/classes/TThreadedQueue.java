package org.tthread.classes;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.ConditionWait;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.ConditionObject;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/**
 * A bounded first-in, first-out queue whose timeouts are fixed at its creation. Pushing an item
 * happens-before popping it. Its waits run no synchronized calls. Delphi: {@code TThreadedQueue}.
 *
 * @param <T> the type of the items, which may be null
 */
public class TThreadedQueue<T extends @Nullable Object> implements AutoCloseable {
  private static final int DEFAULT_DEPTH = 10;

  /** Stands for a null item, which the deque refuses. */
  private static final Object NULL = new Object();

  private final CriticalSection section = new CriticalSection();
  private final Side pushers;
  private final Side poppers;

  // Guarded by the section.
  private final ArrayDeque<Object> items = new ArrayDeque<>();
  private int depth;
  private long pushed;
  private boolean shutDown;
  private boolean freed;

  /** Creates a queue of depth 10 that waits without limit. Delphi: {@code Create}. */
  public TThreadedQueue() {
    this(DEFAULT_DEPTH);
  }

  /**
   * Creates a queue that waits without limit. Delphi: {@code Create(AQueueDepth)}.
   *
   * @param depth how many items it holds
   * @throws IllegalArgumentException if that is not positive
   */
  public TThreadedQueue(int depth) {
    this(depth, Waitable.INFINITE, Waitable.INFINITE);
  }

  /**
   * Creates a queue. Delphi: {@code Create(AQueueDepth, PushTimeout, PopTimeout)}.
   *
   * @param depth how many items it holds
   * @param pushTimeoutMs how long a push waits for room
   * @param popTimeoutMs how long a pop waits for an item
   * @throws IllegalArgumentException if the depth is not positive, or a timeout is negative and not
   *     {@code INFINITE}
   */
  public TThreadedQueue(int depth, long pushTimeoutMs, long popTimeoutMs) {
    checkArgument(depth > 0, "A queue's depth must be positive, but was %s", depth);
    this.depth = depth;
    pushers = new Side(Timeouts.toNanos(pushTimeoutMs));
    poppers = new Side(Timeouts.toNanos(popTimeoutMs));
  }

  /**
   * As {@link #TThreadedQueue(int, long, long)}.
   *
   * @param depth how many items it holds
   * @param pushTimeout how long a push waits for room
   * @param popTimeout how long a pop waits for an item
   */
  public TThreadedQueue(int depth, Duration pushTimeout, Duration popTimeout) {
    this(depth, Timeouts.toMillis(pushTimeout), Timeouts.toMillis(popTimeout));
  }

  /**
   * Appends an item, waiting for room. Delphi: {@code PushItem}.
   *
   * @param item the item
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} after {@link #doShutDown}
   * @throws IllegalStateException if the queue has been freed
   */
  public TWaitResult pushItem(T item) {
    return push(item, null);
  }

  /**
   * As {@link #pushItem(Object)}. Delphi: {@code PushItem(AItem, AQueueSize)}.
   *
   * @param item the item
   * @param queueSize receives the number of items afterwards
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} after {@link #doShutDown}
   */
  public TWaitResult pushItem(T item, AtomicInteger queueSize) {
    return push(item, requireNonNull(queueSize, "queueSize"));
  }

  /**
   * Removes the oldest item, waiting for one. Delphi: {@code PopItem}.
   *
   * @return the item, or null on a timeout or once the queue is shut down and empty
   * @throws IllegalStateException if the queue has been freed
   */
  public @Nullable T popItem() {
    return itemOf(pop(null));
  }

  /**
   * As {@link #popItem()}, but tells why there is no item. Delphi: {@code PopItem(AItem)}.
   *
   * @param item receives the item, or null
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} once it is shut down and empty
   */
  public TWaitResult popItem(AtomicReference<@Nullable T> item) {
    return popInto(null, item);
  }

  /**
   * As {@link #popItem(AtomicReference)}. Delphi: {@code PopItem(AQueueSize, AItem)}.
   *
   * @param queueSize receives the number of items afterwards
   * @param item receives the item, or null
   * @return {@code SIGNALED}, {@code TIMEOUT}, or {@code ABANDONED} once it is shut down and empty
   */
  public TWaitResult popItem(AtomicInteger queueSize, AtomicReference<@Nullable T> item) {
    return popInto(requireNonNull(queueSize, "queueSize"), item);
  }

  /**
   * Changes the depth. Delphi: {@code Grow}.
   *
   * @param delta how much to add; may be negative
   * @throws IllegalArgumentException if the depth would overflow, or leave no room for the items or
   *     for one
   */
  public void grow(int delta) {
    try (var held = section.guard()) {
      checkNotFreed();
      checkArgument(
          depth + delta >= Math.max(1, items.size()),
          "A queue of depth %s with %s items cannot grow by %s",
          depth,
          items.size(),
          delta);
      depth += delta;
      pushers.wakeAll();
    }
  }

  /**
   * Wakes all waiters and refuses further items. What is left can still be popped. Delphi: {@code
   * DoShutDown}.
   */
  public void doShutDown() {
    try (var held = section.guard()) {
      shutDown = true;
      pushers.wakeAll();
      poppers.wakeAll();
    }
  }

  /**
   * Tells whether {@link #doShutDown} has been called. Delphi: {@code ShutDown}.
   *
   * @return whether it has
   */
  public boolean isShutDown() {
    try (var held = section.guard()) {
      return shutDown;
    }
  }

  /**
   * Returns how many items the queue has. Delphi: {@code QueueSize}.
   *
   * @return the number
   */
  public int getQueueSize() {
    try (var held = section.guard()) {
      return items.size();
    }
  }

  /**
   * Returns how many pushes have succeeded. Delphi: {@code TotalItemsPushed}.
   *
   * @return the number
   */
  public long getTotalItemsPushed() {
    try (var held = section.guard()) {
      return pushed;
    }
  }

  /**
   * Returns how many pops have succeeded. Delphi: {@code TotalItemsPopped}.
   *
   * @return the number
   */
  public long getTotalItemsPopped() {
    try (var held = section.guard()) {
      return pushed - items.size();
    }
  }

  /** Shuts the queue down, and makes pushing and popping an error. Delphi: {@code Free}. */
  public void free() {
    try (var held = section.guard()) {
      freed = true;
      doShutDown();
    }
  }

  /** The same as {@link #free}. */
  @Override
  public final void close() {
    free();
  }

  @Override
  public String toString() {
    return Names.of("TThreadedQueue", null, this);
  }

  private TWaitResult push(T item, @Nullable AtomicInteger size) {
    section.enter();
    try {
      checkNotFreed();
      if (items.size() == depth) {
        pushers.await(() -> items.size() < depth);
      }
      if (shutDown || items.size() == depth) {
        return refusal();
      }
      items.add(item == null ? NULL : item);
      pushed++;
      poppers.wakeOne();
      return TWaitResult.SIGNALED;
    } finally {
      leave(size);
    }
  }

  /** Returns what the deque held, or else a {@link Nothing}. */
  private Object pop(@Nullable AtomicInteger size) {
    section.enter();
    try {
      checkNotFreed();
      if (items.isEmpty()) {
        poppers.await(() -> !items.isEmpty());
      }
      if (items.isEmpty()) {
        return new Nothing(refusal());
      }
      pushers.wakeOne();
      return items.remove();
    } finally {
      leave(size);
    }
  }

  private TWaitResult popInto(@Nullable AtomicInteger size, AtomicReference<@Nullable T> item) {
    requireNonNull(item, "item");
    Object popped = pop(size);
    item.set(itemOf(popped));
    return popped instanceof Nothing nothing ? nothing.result() : TWaitResult.SIGNALED;
  }

  @SuppressWarnings("unchecked") // Only push adds to the deque.
  private @Nullable T itemOf(Object popped) {
    return popped == NULL || popped instanceof Nothing ? null : (T) popped;
  }

  private TWaitResult refusal() {
    return shutDown ? TWaitResult.ABANDONED : TWaitResult.TIMEOUT;
  }

  private void leave(@Nullable AtomicInteger size) {
    if (size != null) {
      size.set(items.size());
    }
    section.leave();
  }

  private void checkNotFreed() {
    if (freed) {
      throw Names.freed(this);
    }
  }

  private record Nothing(TWaitResult result) {}

  /** The threads that wait to push, or those that wait to pop. Used inside the section. */
  private final class Side {
    private final ConditionObject condition = new ConditionObject();
    private final long timeoutNanos;

    /** At least the number of threads on the condition, so that most operations can skip it. */
    private long asleep;

    Side(long timeoutNanos) {
      this.timeoutNanos = timeoutNanos;
    }

    /** Waits until {@code ready}, the shutdown or the timeout. */
    void await(BooleanSupplier ready) {
      long start = Parker.nanoTime();
      for (long left = timeoutNanos;
          left > 0 && !shutDown && !ready.getAsBoolean();
          left = Timeouts.remaining(timeoutNanos, start)) {
        asleep++;
        ConditionWait.await(condition, section, left, false);
      }
    }

    void wakeOne() {
      if (asleep > 0) {
        asleep = condition.signal() ? asleep - 1 : 0;
      }
    }

    void wakeAll() {
      condition.signalAll();
      asleep = 0;
    }
  }
}
