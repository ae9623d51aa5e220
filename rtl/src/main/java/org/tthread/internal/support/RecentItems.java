package org.tthread.internal.support;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The last few of something, for the inspector. Thread-safe. */
public final class RecentItems<T> {
  private final Queue<T> items = new ConcurrentLinkedQueue<>();
  private final int capacity;

  public RecentItems(int capacity) {
    this.capacity = capacity;
  }

  public void add(T item) {
    items.add(item);
    while (items.size() > capacity) {
      items.poll();
    }
  }

  public List<T> toList() {
    return List.copyOf(items);
  }
}
