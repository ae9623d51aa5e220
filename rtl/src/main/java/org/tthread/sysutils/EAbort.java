package org.tthread.sysutils;

/**
 * The silent exception: when it ends a thread or a queued call, nothing is logged or reported.
 * Delphi: {@code EAbort}.
 */
public class EAbort extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception. Delphi: what {@code Abort} raises. */
  public EAbort() {
    this("Operation aborted");
  }

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   */
  public EAbort(String message) {
    super(message);
  }
}
