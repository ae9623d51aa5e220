package org.tthread.internal;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The last few of something, for the inspector. Thread-safe. */
final class Recent<T> {
  private final Queue<T> items = new ConcurrentLinkedQueue<>();
  private final int capacity;

  Recent(int capacity) {
    this.capacity = capacity;
  }

  void add(T item) {
    items.add(item);
    while (items.size() > capacity) {
      items.poll();
    }
  }

  List<T> toList() {
    return List.copyOf(items);
  }
}
