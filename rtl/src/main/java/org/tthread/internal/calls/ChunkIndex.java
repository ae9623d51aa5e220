package org.tthread.internal.calls;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Finds the chunks that hold a given tag or a given call. No chunk is read twice, however many
 * removals there are.
 */
final class ChunkIndex {
  private final boolean ofTags;
  private IdentityHashMap<Object, ArrayDeque<CallChunk>> chunksByKey = new IdentityHashMap<>();
  private IdentityHashMap<CallChunk, List<Object>> keysByChunk = new IdentityHashMap<>();

  ChunkIndex(boolean ofTags) {
    this.ofTags = ofTags;
  }

  /** Indexes the new chunks before {@code tail}, which is still being filled. */
  void catchUp(CallChunk tail) {
    CallChunk chunk = tail;
    while (chunk.previous != null && !keysByChunk.containsKey(chunk.previous)) {
      chunk = chunk.previous;
    }
    try {
      for (; chunk != null && chunk != tail; chunk = chunk.next) {
        add(chunk);
      }
    } catch (OutOfMemoryError e) {
      // A collection that failed to grow may have lost its contents. The next call starts afresh.
      chunksByKey.clear();
      keysByChunk.clear();
      throw e;
    }
  }

  /** Returns the chunks that may hold {@code key}, for a caller that will remove it from them. */
  List<CallChunk> chunksWith(Object key, CallChunk tail) {
    catchUp(tail);
    List<CallChunk> found = new ArrayList<>();
    ArrayDeque<CallChunk> indexed = chunksByKey.get(key);
    if (indexed != null) {
      found.addAll(indexed);
    }
    found.add(tail);
    chunksByKey.remove(key); // Last, since the lines above may run out of memory.
    return found;
  }

  private void add(CallChunk chunk) {
    List<Object> keys = new ArrayList<>();
    Object previous = null;
    for (Object key : ofTags ? chunk.tags : chunk.calls) {
      if (key != null && key != previous) {
        previous = key;
        ArrayDeque<CallChunk> chunks = chunksByKey.computeIfAbsent(key, k -> new ArrayDeque<>(1));
        if (chunks.peekLast() != chunk) {
          keys.add(key);
          chunks.addLast(chunk);
        }
      }
    }
    keysByChunk.put(chunk, keys);
  }

  /** Forgets a chunk that has left the list. */
  void remove(CallChunk chunk) {
    List<Object> keys = keysByChunk.isEmpty() ? null : keysByChunk.remove(chunk);
    if (keys == null) {
      return;
    }
    for (int i = 0; i < keys.size(); i++) {
      ArrayDeque<CallChunk> chunks = chunksByKey.get(keys.get(i));
      if (chunks != null && chunks.remove(chunk) && chunks.isEmpty()) {
        chunksByKey.remove(keys.get(i));
      }
    }
    if (keysByChunk.isEmpty()) {
      shrink();
    }
  }

  /** Hash tables keep the size that their largest backlog gave them. */
  private void shrink() {
    try {
      chunksByKey = new IdentityHashMap<>();
      keysByChunk = new IdentityHashMap<>();
    } catch (OutOfMemoryError e) {
      // The old ones still work, and taking a call must not fail.
    }
  }
}
