package org.tthread.internal.calls;

import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds values by the identity of a key, in time that does not depend on the other keys. */
final class IdentityIndex<V> {
  /** A table that has held this many is replaced once it is empty, since it never shrinks. */
  private static final int LARGE = 1024;

  private IdentityHashMap<Object, Set<V>> byKey = new IdentityHashMap<>();
  private boolean hasBeenLarge;

  void add(@Nullable Object key, V value) {
    if (hasBeenLarge && byKey.isEmpty()) {
      byKey = new IdentityHashMap<>();
      hasBeenLarge = false;
    }
    hasBeenLarge |= byKey.size() >= LARGE;
    if (key != null) {
      byKey.computeIfAbsent(key, absent -> new LinkedHashSet<>(2)).add(value);
    }
  }

  /** Allocates nothing. */
  void remove(@Nullable Object key, V value) {
    Set<V> values = byKey.get(key);
    if (values != null && values.remove(value) && values.isEmpty()) {
      byKey.remove(key);
    }
  }

  /** Returns a copy. */
  List<V> get(Object key) {
    return List.copyOf(byKey.getOrDefault(key, Set.of()));
  }
}
