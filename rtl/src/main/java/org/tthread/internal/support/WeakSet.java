package org.tthread.internal.support;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe set, by identity, that keeps no member alive. The first lock of a JVM needs one,
 * and loading Guava's would double the time that takes.
 */
public final class WeakSet<T> {
  private final Map<Member<T>, Boolean> members = new ConcurrentHashMap<>();
  private final ReferenceQueue<T> collected = new ReferenceQueue<>();

  /** Returns whether the member is new. */
  public boolean add(T member) {
    for (Reference<? extends T> gone = collected.poll(); gone != null; gone = collected.poll()) {
      members.remove(gone);
    }
    return members.putIfAbsent(new Member<>(member, collected), true) == null;
  }

  public boolean contains(T member) {
    return members.containsKey(new Member<>(member, null));
  }

  public List<T> toList() {
    return members.keySet().stream().map(Member::get).filter(Objects::nonNull).toList();
  }

  private static final class Member<T> extends WeakReference<T> {
    private final int hash;

    Member(T member, @Nullable ReferenceQueue<T> queue) {
      super(member, queue);
      hash = System.identityHashCode(member);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Member<?> that && get() != null && get() == that.get());
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
