package org.tthread.internal.waiting;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.tthread.internal.support.VarHandles;

/**
 * A user's reference to a {@link WaitObject}. As the hidden base of {@code Waitable}, it lets the
 * library's packages reach the object through {@link Handles} while users cannot.
 */
public abstract class Handle {
  private static final VarHandle FREED =
      VarHandles.handle(MethodHandles.lookup(), "freed", boolean.class);

  final WaitObject object;
  volatile boolean freed;

  /** Creates a handle. */
  protected Handle(WaitObject object) {
    this.object = object;
  }

  final boolean markFreed() {
    return FREED.compareAndSet(this, false, true);
  }
}
