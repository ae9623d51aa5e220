package org.tthread.syncobjs;

/**
 * A thread asked again for a lock that is not re-entrant. Delphi: {@code ELockRecursionException}.
 */
public class ELockRecursionException extends ESyncObjectException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public ELockRecursionException(String message) {
    super(message);
  }
}
