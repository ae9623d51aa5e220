package org.tthread.syncobjs;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.MutexObject;
import org.tthread.internal.waiting.NamedObjects;

/**
 * A recursive lock with a handle, given to waiters in order. If its owner ends, the next thread to
 * take it owns it and gets {@code ABANDONED}. Delphi: {@code TMutex}.
 */
public class TMutex extends THandleObject {

  /** Creates a free mutex. Delphi: {@code Create}. */
  public TMutex() {
    this(false, null);
  }

  /**
   * Creates or opens a named mutex. Delphi: {@code Create(nil, InitialOwner, Name)}.
   *
   * @param initialOwner whether the current thread owns it, if it is new
   * @param name as for {@link THandleObject}
   * @throws ESyncObjectException if an object of another kind has the name
   */
  public TMutex(boolean initialOwner, @Nullable String name) {
    super(name, new MutexObject(initialOwner));
  }

  /**
   * Gives up one hold. Delphi: {@code Release}.
   *
   * @throws IllegalMonitorStateException if the current thread is not the owner
   */
  @Override
  public void release() {
    mutex().checkOwner("release");
    mutex().release();
  }

  /**
   * Makes this unusable. Freeing again does nothing. Delphi: {@code Free}.
   *
   * @throws IllegalStateException if the mutex is held and nothing else has opened it by name
   */
  @Override
  public void free() {
    if (Handles.find(getHandle()) instanceof MutexObject mutex && !NamedObjects.isShared(mutex)) {
      Thread owner = mutex.owner();
      if (owner != null) {
        throw new IllegalStateException(Names.refusal("free", this, Names.heldBy(owner)));
      }
    }
    super.free();
  }

  final MutexObject mutex() {
    return (MutexObject) object();
  }
}
