package org.tthread.windows;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The numbers that names have been registered for. */
final class MessageNames {
  private static final int FIRST = 0xC000;
  private static final int LAST = 0xFFFF;
  private static final Map<String, Integer> NUMBERS = new ConcurrentHashMap<>();
  private static final AtomicInteger NEXT = new AtomicInteger(FIRST);

  private MessageNames() {}

  static int register(String name) {
    if (name.isEmpty()) {
      return LastError.fail(Windows.ERROR_INVALID_PARAMETER, 0);
    }
    int number =
        NUMBERS.computeIfAbsent(name.toUpperCase(Locale.ROOT), key -> NEXT.getAndIncrement());
    return number <= LAST ? number : LastError.fail(Windows.ERROR_NOT_ENOUGH_QUOTA, 0);
  }
}
