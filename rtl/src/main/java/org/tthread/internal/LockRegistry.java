package org.tthread.internal;

import com.google.common.collect.MapMaker;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The locks that the inspector lists. It keeps none alive. */
public final class LockRegistry {
  private static final Set<Inspectable> LOCKS =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  private LockRegistry() {}

  /** Lists a lock for as long as something else, normally the lock, refers to {@code lock}. */
  static void add(Inspectable lock) {
    LOCKS.add(lock);
  }

  /** Returns the listed locks that have not been freed. */
  public static List<Inspectable> live() {
    return LOCKS.stream().filter(lock -> !lock.isFreed()).toList();
  }
}
