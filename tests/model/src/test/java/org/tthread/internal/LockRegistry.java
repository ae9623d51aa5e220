package org.tthread.internal;

/** Shadows the inspector's weak set, whose steps depend on the collector and cannot be replayed. */
public final class LockRegistry {
  private LockRegistry() {}

  static void add(Inspectable lock) {}
}
