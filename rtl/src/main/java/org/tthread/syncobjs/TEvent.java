package org.tthread.syncobjs;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.waiting.EventObject;

/**
 * A flag that threads wait for; {@link org.tthread.kernel.Event} has the rules. Delphi: {@code
 * TEvent}.
 *
 * <p>There is no constructor with one boolean: Delphi's takes UseCOMWait, not the initial state.
 */
public class TEvent extends THandleObject {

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
    this(manualReset, initialState, null);
  }

  /**
   * Creates or opens a named event. Delphi: {@code Create(nil, ManualReset, InitialState, Name)}.
   *
   * @param manualReset whether it stays set until reset, rather than letting one wait pass
   * @param initialState whether it starts set
   * @param name as for {@link THandleObject}
   * @throws ESyncObjectException if an object of another kind has the name
   */
  public TEvent(boolean manualReset, boolean initialState, @Nullable String name) {
    super(name, new EventObject(manualReset, initialState));
  }

  /** Sets the event. Delphi: {@code SetEvent}. */
  public void setEvent() {
    event().set();
  }

  /** Makes the event unset. Delphi: {@code ResetEvent}. */
  public void resetEvent() {
    event().reset();
  }

  final EventObject event() {
    StackReserve.reserve();
    return (EventObject) object();
  }
}
