package org.tthread.internal.support;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** A thread-safe set, by identity, that keeps no member alive. */
public final class WeakSet<T> {
  private final Set<T> members = Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  /** Returns whether the member is new. */
  public boolean add(T member) {
    return members.add(member);
  }

  public boolean contains(T member) {
    return members.contains(member);
  }

  public List<T> toList() {
    return List.copyOf(members);
  }
}
