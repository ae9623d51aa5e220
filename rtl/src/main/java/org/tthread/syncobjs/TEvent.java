package org.tthread.syncobjs;

import org.tthread.kernel.Event;

/**
 * A flag that threads wait for; {@link Event} has the rules. Delphi: {@code TEvent}.
 *
 * <p>There is no constructor with one boolean: Delphi's takes UseCOMWait, not the initial state.
 */
public class TEvent extends THandleObject {
  private final Event event;

  /** Creates an unset manual-reset event. Delphi: {@code Create}. */
  public TEvent() {
    this(true, false);
  }

  /**
   * Creates an event. Delphi: {@code Create(nil, ManualReset, InitialState, '')}.
   *
   * @param manualReset whether it stays set until reset, rather than letting one wait pass
   * @param initialState whether it starts set
   */
  public TEvent(boolean manualReset, boolean initialState) {
    this(new Event(manualReset, initialState));
  }

  private TEvent(Event event) {
    super(event);
    this.event = event;
  }

  /** Sets the event. Delphi: {@code SetEvent}. */
  public void setEvent() {
    event.set();
  }

  /** Makes the event unset. Delphi: {@code ResetEvent}. */
  public void resetEvent() {
    event.reset();
  }
}
