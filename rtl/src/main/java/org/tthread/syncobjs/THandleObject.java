package org.tthread.syncobjs;

import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/** A synchronization object that has a handle. Delphi: {@code THandleObject}. */
public abstract class THandleObject extends TSynchroObject {
  private final Waitable handle;

  THandleObject(Waitable handle) {
    this.handle = handle;
  }

  /**
   * Returns the handle, which {@link #free} frees. Delphi: {@code Handle}.
   *
   * @return the handle
   */
  public Waitable getHandle() {
    return handle;
  }

  @Override
  public TWaitResult waitFor(long timeoutMs) {
    return handle.waitFor(timeoutMs);
  }

  /** Releases the waiters with {@code ABANDONED} and makes this unusable. Delphi: {@code Free}. */
  @Override
  public void free() {
    handle.free();
  }

  @Override
  public String toString() {
    return handle.toString();
  }
}
