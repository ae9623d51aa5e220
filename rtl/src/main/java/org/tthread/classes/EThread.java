package org.tthread.classes;

import org.jspecify.annotations.Nullable;

/** A thread was misused, or the main thread cannot take a call. Delphi: {@code EThread}. */
public class EThread extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public EThread(String message) {
    super(message);
  }

  /**
   * Creates the exception with a cause. Not in Delphi.
   *
   * @param message the message
   * @param cause what led to it
   */
  public EThread(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
