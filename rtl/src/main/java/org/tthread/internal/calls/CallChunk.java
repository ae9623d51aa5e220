package org.tthread.internal.calls;

import org.jspecify.annotations.Nullable;

/** A run of consecutive calls in the {@link CallList}. A call that has gone leaves a null. */
final class CallChunk {
  /** Large enough to make its own cost per call negligible, small enough to scan. */
  static final int SIZE = 128;

  /** The serial number of the first slot. */
  final long base;

  final @Nullable Runnable[] calls = new Runnable[SIZE];
  final @Nullable Object[] tags = new Object[SIZE];
  final @Nullable Thread[] senders = new Thread[SIZE];
  final long[] madeAt = new long[SIZE];

  int live;
  @Nullable CallChunk previous;
  @Nullable CallChunk next;

  CallChunk(long base) {
    this.base = base;
  }
}
