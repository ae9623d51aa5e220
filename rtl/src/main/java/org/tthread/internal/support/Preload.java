package org.tthread.internal.support;

import java.lang.invoke.MethodHandles;

/**
 * Does in advance what would otherwise first happen under contention, perhaps on a full heap.
 * Loading a class and linking a call site both allocate, and a class whose initializer runs out of
 * memory stays unusable for the life of the JVM.
 */
public final class Preload {
  private Preload() {}

  /** Initializes classes that {@code lookup} can reach. */
  public static void initialize(MethodHandles.Lookup lookup, Class<?>... classes) {
    for (Class<?> type : classes) {
      try {
        lookup.ensureInitialized(type);
      } catch (IllegalAccessException e) {
        throw new LinkageError(type.getName(), e);
      }
    }
  }
}
