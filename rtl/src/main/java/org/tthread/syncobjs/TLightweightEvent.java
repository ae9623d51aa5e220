package org.tthread.syncobjs;

import org.tthread.internal.waiting.WaitObject;

/**
 * A manual-reset event. Here every event is lightweight, and spins as long as has paid before, so
 * there is no spin count. Delphi: {@code TLightweightEvent}.
 */
public class TLightweightEvent extends TEvent {

  /** Creates an unset event. Delphi: {@code Create}. */
  public TLightweightEvent() {}

  /**
   * Creates an event. Delphi: {@code Create(InitialState)}.
   *
   * @param initialState whether it starts set
   */
  public TLightweightEvent(boolean initialState) {
    super(true, initialState);
  }

  /**
   * Tells whether the event is set. Delphi: {@code IsSet}.
   *
   * @return whether it is
   */
  public boolean isSet() {
    return event().poll() == WaitObject.SIGNALED;
  }

  /**
   * Returns how many threads are waiting. Delphi: {@code BlockedCount}.
   *
   * @return the number
   */
  public int getBlockedCount() {
    return object().waiterCount();
  }
}
