package org.tthread.syncobjs;

/** A manual-reset event that starts unset. Delphi: {@code TSimpleEvent}. */
public class TSimpleEvent extends TEvent {
  /** Creates the event. Delphi: {@code Create}. */
  public TSimpleEvent() {}
}
