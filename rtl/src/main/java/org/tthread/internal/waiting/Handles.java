package org.tthread.internal.waiting;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;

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

  /** Returns the handle's object, or null if the handle is null or has been freed. */
  public static @Nullable WaitObject find(@Nullable Handle handle) {
    return handle == null || handle.freed ? null : handle.object;
  }

  /** Frees the handle, unless it has been freed before. */
  public static void free(Handle handle) {
    if (handle.object.isPermanent() && !(handle.object instanceof ProcessExitEvent)) {
      throw new IllegalStateException(
          Names.refusal("free", handle.object, "it belongs to the library"));
    }
    close(handle);
  }

  /** As {@link #free}, without asking whose it is. Returns false if it had been freed before. */
  public static boolean close(Handle handle) {
    boolean first = handle.markFreed();
    if (first && !(handle.object instanceof ExitEvent)) {
      NamedObjects.release(handle.object);
    }
    return first;
  }

  /** Names the handle's object, freed or not. */
  public static String describe(Handle handle) {
    return handle.object.toString();
  }
}
