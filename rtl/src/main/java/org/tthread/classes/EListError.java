package org.tthread.classes;

/** A list refused an item. Delphi: {@code EListError}. */
public class EListError extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public EListError(String message) {
    super(message);
  }
}
