package org.tthread.internal;

/** The operations on a {@link Handle}, kept off it so that its public subclasses inherit none. */
public final class Handles {
  private Handles() {}

  /**
   * Returns the handle's object.
   *
   * @throws IllegalStateException if the handle has been freed
   */
  public static WaitObject objectOf(Handle handle) {
    if (handle.freed) {
      throw Names.freed(handle.object);
    }
    return handle.object;
  }

  /** Frees the handle. Returns false if it had been freed before. */
  public static boolean free(Handle handle) {
    boolean first = handle.markFreed();
    if (first) {
      handle.object.close();
    }
    return first;
  }

  /** Names the handle's object, freed or not. */
  public static String describe(Handle handle) {
    return handle.object.toString();
  }
}
