package org.tthread.syncobjs;

/**
 * A synchronization object refused an operation, and is unchanged. Delphi: {@code
 * ESyncObjectException}.
 */
public class ESyncObjectException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public ESyncObjectException(String message) {
    super(message);
  }
}
