package org.tthread.internal.locks;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.waiting.MutexObject;
import org.tthread.internal.watchdog.Blocker;

/** The locks that the inspector lists. It keeps none alive. */
public final class LockRegistry {
  private static final WeakSet<Inspectable> LOCKS = new WeakSet<>();

  private LockRegistry() {}

  /** Lists a lock for as long as something else, normally the lock, refers to {@code lock}. */
  static void add(Inspectable lock) {
    LOCKS.add(lock);
  }

  /** Returns the listed locks that have not been freed. */
  public static List<Inspectable> live() {
    return Stream.concat(
            LOCKS.toList().stream(), MutexObject.listed().stream().map(ListedMutex::new))
        .filter(lock -> !lock.isFreed())
        .toList();
  }

  private record ListedMutex(MutexObject mutex) implements Inspectable {
    @Override
    public int recursionCount() {
      return mutex.recursionCount();
    }

    @Override
    public long contentionCount() {
      return mutex.contentionCount();
    }

    @Override
    public @Nullable Thread owner() {
      return mutex.owner();
    }

    @Override
    public int waiterCount() {
      return mutex.waiterCount();
    }

    @Override
    public long entryCount() {
      return mutex.entryCount();
    }

    @Override
    public boolean isFreed() {
      return mutex.isFreed();
    }

    @Override
    public List<Blocker> blockers() {
      return List.of(mutex);
    }

    @Override
    public String toString() {
      return mutex.toString();
    }
  }
}
