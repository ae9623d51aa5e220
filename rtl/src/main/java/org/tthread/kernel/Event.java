package org.tthread.kernel;

import org.tthread.internal.support.StackReserve;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.Handles;

/**
 * A flag that threads wait for. Delphi: the handle from {@code CreateEvent}.
 *
 * <p>Who is released is decided inside {@link #set}: a reset right after it takes nothing back, and
 * two sets release two waiters of an auto-reset event. Waiters are released oldest first.
 */
public final class Event extends Waitable {
  /**
   * Creates an event.
   *
   * @param manualReset whether it stays set until {@link #reset}, rather than letting one wait pass
   * @param initialState whether it starts set
   */
  public Event(boolean manualReset, boolean initialState) {
    super(new EventObject(manualReset, initialState));
  }

  /**
   * Sets the event. Sets that find no waiter do not add up. Delphi: {@code SetEvent}.
   *
   * @throws IllegalStateException if the event has been freed
   */
  public void set() {
    state().set();
  }

  /**
   * Makes the event unset. Delphi: {@code ResetEvent}.
   *
   * @throws IllegalStateException if the event has been freed
   */
  public void reset() {
    state().reset();
  }

  /**
   * Releases the waiters that {@link #set} would, and leaves the event unset. Delphi: {@code
   * PulseEvent}.
   *
   * @throws IllegalStateException if the event has been freed
   */
  public void pulse() {
    state().pulse();
  }

  private EventObject state() {
    StackReserve.reserve();
    return (EventObject) Handles.objectOf(this);
  }
}
