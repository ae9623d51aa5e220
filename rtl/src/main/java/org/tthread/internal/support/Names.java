package org.tthread.internal.support;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How messages refer to threads and objects. */
public final class Names {
  private Names() {}

  /**
   * Returns a user's text in double quotes. What could end the quotation or the line, or steer a
   * terminal, is escaped as in Java. A backslash is not, so that a path stays legible.
   */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"' -> quoted.append("\\\"");
        case '\n' -> quoted.append("\\n");
        case '\r' -> quoted.append("\\r");
        case '\t' -> quoted.append("\\t");
        default -> quoted.append(isControl(c) ? "\\u%04x".formatted((int) c) : c);
      }
    }
    return quoted.append('"').toString();
  }

  /** Returns text of several lines without what could steer the reader's terminal. */
  public static String harmless(CharSequence text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      safe.append(isControl(c) && c != '\n' && c != '\t' ? '?' : c);
    }
    return safe.toString();
  }

  /** The two ranges are Unicode's line breaks, and its marks that reorder the rest of a line. */
  static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  /** Returns {@code thread "name"}. */
  public static String of(Thread thread) {
    return ofThread(thread.getName(), ThreadIds.of(thread));
  }

  /** Names each thread. */
  public static String of(List<Thread> threads) {
    return threads.stream().map(Names::of).collect(Collectors.joining(", "));
  }

  /** Returns {@code kind "name"}, or the kind and the object's identity if it has no name. */
  public static String of(String kind, @Nullable String name, Object object) {
    return name == null
        ? kind + '@' + Integer.toHexString(System.identityHashCode(object))
        : kind + ' ' + quote(name);
  }

  /** As {@link #of(Thread)}. Virtual threads often have no name. */
  public static String ofThread(String name, long id) {
    return name.isEmpty() ? "thread #" + id : "thread " + quote(name);
  }

  /** Returns a message that says what the current thread may not do, and why. */
  public static String refusal(String action, Object object, String reason) {
    return "Cannot " + action + ' ' + object + " on " + of(Thread.currentThread()) + ": " + reason;
  }

  /** Returns the reason for a {@link #refusal} that turns on who holds a lock. */
  public static String heldBy(@Nullable Thread owner) {
    return owner == null ? "no thread holds it" : "it is held by " + of(owner);
  }

  /** Returns the exception for any use of a freed object. */
  public static IllegalStateException freed(Object object) {
    return new IllegalStateException(refusal("use", object, "it has been freed"));
  }
}
