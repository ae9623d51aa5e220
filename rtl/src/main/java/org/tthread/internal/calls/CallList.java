package org.tthread.internal.calls;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.VarHandles;

/** The type of SyncList: pending calls, oldest first. Guarded by ThreadLock. */
public final class CallList {
  /*
   * Calls are numbered as they arrive and kept in chunks of arrays, so a queued call needs no
   * object of its own, and a backlog of a million is 20 MB that the collector can copy in parallel.
   * Removal leaves a gap; a chunk is unlinked as soon as it is all gaps, unless it is the tail.
   *
   * Whatever may fail for lack of memory comes before the first change.
   */

  /** Receives the pending calls. */
  interface Visitor {
    /** Returns whether to go on. */
    boolean visit(CallChunk chunk, int slot, Runnable call);
  }

  /** Below this, catching up on the index takes microseconds. */
  private static final int LONG_LIST = 4096;

  private static final VarHandle END = VarHandles.handle(MethodHandles.lookup(), "end", long.class);

  private final ChunkIndex byTag = new ChunkIndex(true);
  private final ChunkIndex byCall = new ChunkIndex(false);
  private final LatestCalls latest = new LatestCalls();

  private CallChunk head = new CallChunk(0);
  private CallChunk tail = head;

  /** No call with a lower number is pending. */
  private long start;

  private long end;
  private int size;
  private long taken;
  private int synchronizedCount;

  CallList() {
    // Linking a call site allocates, which adding a call may not do once it has begun.
    advance();
    start = end();
  }

  int size() {
    return size;
  }

  int synchronizedCount() {
    return synchronizedCount;
  }

  /** Returns the number that the next call will get. Needs no lock: an old value is merely low. */
  long end() {
    return (long) END.getAcquire(this);
  }

  private void advance() {
    // Release, so that whoever reads the number also sees what its sender had posted to the loop.
    END.setRelease(this, end + 1);
  }

  /** Returns how many calls the main thread has started. */
  long taken() {
    return taken;
  }

  /** Returns the call's number. */
  long add(Runnable call, @Nullable Object tag, long now) {
    if (end == tail.base + CallChunk.SIZE) {
      grow();
    }
    int slot = (int) (end - tail.base);
    if (call instanceof LatestCall keyed) {
      latest.add(keyed);
      keyed.chunk = tail;
      keyed.slot = slot;
    } else if (call instanceof SyncCall) {
      synchronizedCount++;
    }
    tail.calls[slot] = call;
    tail.tags[slot] = tag;
    tail.senders[slot] = Thread.currentThread();
    tail.madeAt[slot] = now;
    tail.live++;
    size++;
    advance();
    return end - 1;
  }

  /** Returns the next number, for a message, and leaves a gap in its place. */
  long skip() {
    if (end == tail.base + CallChunk.SIZE) {
      grow();
    }
    advance();
    return end - 1;
  }

  private void grow() {
    CallChunk full = tail;
    tail = new CallChunk(end);
    tail.previous = full;
    full.next = tail;
    if (full.live == 0) {
      unlink(full);
    }
    // Tags are few and every free() asks for one, so that index keeps up with a long list. Calls
    // are mostly distinct and seldom removed, so theirs waits until it is needed.
    if (size >= LONG_LIST) {
      byTag.catchUp(tail);
    }
  }

  /** Whether a call would be merged into a pending one, and so needs no room. */
  boolean wouldMerge(Runnable call) {
    return call instanceof LatestCall keyed && latest.contains(keyed);
  }

  /** Gives the action of {@code call} to the pending call with the same key, if there is one. */
  boolean replace(LatestCall call) {
    return latest.replace(call);
  }

  /** Removes and returns the oldest call, if its number is below {@code limit}. */
  @Nullable Runnable take(long limit) {
    return hasCallBelow(limit) ? take(head, (int) (start++ - head.base)) : null;
  }

  boolean hasCallBelow(long limit) {
    while (size > 0 && (start < head.base || head.calls[(int) (start - head.base)] == null)) {
      start = Math.max(start + 1, head.base);
    }
    return size > 0 && start < limit;
  }

  /** Returns how long the oldest call has waited, or -1 if there is none. */
  long ageOfOldest(long now) {
    return hasCallBelow(Long.MAX_VALUE) ? now - head.madeAt[(int) (start - head.base)] : -1;
  }

  /** Removes and returns the oldest call that this thread has made. */
  @Nullable Runnable takeOldestOf(Thread sender) {
    @Nullable Runnable[] found = {null};
    forEach(
        (chunk, slot, call) -> {
          found[0] = chunk.senders[slot] == sender ? take(chunk, slot) : null;
          return found[0] == null;
        });
    return found[0];
  }

  private Runnable take(CallChunk chunk, int slot) {
    Runnable call = requireNonNull(chunk.calls[slot]);
    clear(chunk, slot);
    taken++;
    return call;
  }

  /** Removes the call with this number if it is pending, and returns whether it was. */
  boolean withdraw(long number) {
    CallChunk chunk = number < start ? null : tail;
    while (chunk != null && chunk.base > number) {
      chunk = chunk.previous;
    }
    if (chunk == null || number >= chunk.base + CallChunk.SIZE) {
      return false;
    }
    int slot = (int) (number - chunk.base);
    boolean pending = chunk.calls[slot] != null;
    if (pending) {
      clear(chunk, slot);
    }
    return pending;
  }

  /** Removes the queued calls with this tag. */
  void removeTagged(Object tag) {
    for (CallChunk chunk : byTag.chunksWith(tag, tail)) {
      for (int slot = 0; slot < CallChunk.SIZE; slot++) {
        if (chunk.tags[slot] == tag && !(chunk.calls[slot] instanceof SyncCall)) {
          clear(chunk, slot);
        }
      }
    }
  }

  /** Removes the queued calls of this very object. */
  void removeCallsOf(Runnable action) {
    for (CallChunk chunk : byCall.chunksWith(action, tail)) {
      for (int slot = 0; slot < CallChunk.SIZE; slot++) {
        if (chunk.calls[slot] == action) {
          clear(chunk, slot);
        }
      }
    }
    for (LatestCall call : latest.withAction(action)) {
      clear(requireNonNull(call.chunk), call.slot);
    }
  }

  void forEach(Visitor visitor) {
    for (CallChunk chunk = head; chunk != null; chunk = chunk.next) {
      for (int slot = 0; slot < CallChunk.SIZE; slot++) {
        Runnable call = chunk.calls[slot];
        if (call != null && !visitor.visit(chunk, slot, call)) {
          return;
        }
      }
    }
  }

  private void clear(CallChunk chunk, int slot) {
    if (chunk.calls[slot] instanceof LatestCall keyed) {
      keyed.chunk = null;
      latest.remove(keyed);
    } else if (chunk.calls[slot] instanceof SyncCall) {
      synchronizedCount--;
    }
    chunk.calls[slot] = null;
    chunk.tags[slot] = null;
    chunk.senders[slot] = null;
    size--;
    if (--chunk.live == 0) {
      unlink(chunk);
    }
  }

  private void unlink(CallChunk chunk) {
    CallChunk next = chunk.next;
    if (next == null) {
      return;
    }
    next.previous = chunk.previous;
    if (chunk.previous == null) {
      head = next;
    } else {
      chunk.previous.next = next;
    }
    // A dead chunk that has been promoted would otherwise keep all its successors alive.
    chunk.previous = null;
    chunk.next = null;
    byTag.remove(chunk);
    byCall.remove(chunk);
  }
}
