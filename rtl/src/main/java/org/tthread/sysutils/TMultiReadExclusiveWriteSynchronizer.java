package org.tthread.sysutils;

/** The long name of {@link TMREWSync}. Delphi: {@code TMultiReadExclusiveWriteSynchronizer}. */
public class TMultiReadExclusiveWriteSynchronizer extends TMREWSync {
  /** Creates a lock. Delphi: {@code Create}. */
  public TMultiReadExclusiveWriteSynchronizer() {}

  /**
   * Creates a named lock. Not in Delphi.
   *
   * @param name what messages and reports call it
   */
  public TMultiReadExclusiveWriteSynchronizer(String name) {
    super(name);
  }
}
