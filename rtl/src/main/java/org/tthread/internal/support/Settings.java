package org.tthread.internal.support;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The system properties, read once. {@code Deadlocks} is their public face. */
public final class Settings {
  /** Whether checking mode is on from the start, and so between tests too. */
  public static final boolean ALWAYS_CHECKING = flag("tthread.check");

  /** Whether it is on. */
  public static volatile boolean checking = ALWAYS_CHECKING;

  /** Whether deadlocks are left in place. */
  public static volatile boolean logOnly = flag("tthread.deadlock.logOnly");

  /** How long a thread waits before it looks for a deadlock. */
  public static volatile long detectionNanos = nanos("tthread.deadlock.delayMs", 200);

  /** How long a thread waits for a lock or the main thread before it warns. */
  public static volatile long warningNanos = nanos("tthread.wait.warningMs", 5_000);

  /** How long the loop may go without answering before that is reported. */
  public static volatile long freezeNanos = nanos("tthread.freeze.warningMs", 2_000);

  private Settings() {}

  static boolean flag(String property) {
    String value = System.getProperty(property, "false");
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "true", "" -> true;
      case "false" -> false;
      default -> throw invalid(property, "true or false", null);
    };
  }

  static long nanos(String property, long defaultMs) {
    String value = System.getProperty(property);
    try {
      return Timeouts.toNanos(value == null ? defaultMs : Long.parseLong(value));
    } catch (IllegalArgumentException e) {
      throw invalid(property, "milliseconds, or -1 for never", e);
    }
  }

  private static IllegalArgumentException invalid(
      String property, String expected, @Nullable Throwable cause) {
    return new IllegalArgumentException(
        "The system property %s must be %s, but was %s"
            .formatted(property, expected, Names.quote(System.getProperty(property, ""))),
        cause);
  }
}
