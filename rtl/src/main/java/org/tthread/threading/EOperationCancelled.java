package org.tthread.threading;

/** A task was cancelled. Delphi: {@code EOperationCancelled}. */
public class EOperationCancelled extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public EOperationCancelled(String message) {
    super(message);
  }
}
