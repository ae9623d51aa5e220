package org.tthread.internal;

import org.slf4j.LoggerFactory;

/** The library's log. SLF4J starts only when there is something to say, and cannot break a lock. */
public final class Log {
  private static final String NAME = "org.tthread";

  private Log() {}

  /** Logs an error with two arguments, which costs the caller no allocation. Never throws. */
  public static void error(String format, Object first, Object second, Throwable cause) {
    try {
      LoggerFactory.getLogger(NAME).error(format, first, second, cause);
    } catch (Throwable ignored) {
      // As below.
    }
  }

  /** Logs an error. Never throws. */
  public static void error(String message, Throwable cause) {
    try {
      LoggerFactory.getLogger(NAME).error(message, cause);
    } catch (Throwable ignored) {
      // There is nowhere left to report to, and the caller has a protocol to finish.
    }
  }
}
