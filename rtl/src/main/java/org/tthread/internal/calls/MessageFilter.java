package org.tthread.internal.calls;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which messages a thread asks for.
 *
 * @param kinds a sum of the constants in {@link MessageQueue}
 * @param remove false to leave the message in its queue
 */
public record MessageFilter(int kinds, @Nullable Predicate<Message> test, boolean remove) {
  /** What the event loop handles by itself. It has no lambda, which would slow the first call. */
  static final MessageFilter FOR_LOOP =
      new MessageFilter(MessageQueue.POSTED | MessageQueue.SENT, null, true);

  /** Any other caller runs the sent messages before it asks. */
  boolean isForLoop() {
    return includes(MessageQueue.SENT);
  }

  boolean includes(int kind) {
    return (kinds & kind) != 0;
  }

  boolean matches(Message message) {
    return test == null || test.test(message);
  }
}
