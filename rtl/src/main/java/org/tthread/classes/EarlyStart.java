package org.tthread.classes;

import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.support.WeakSet;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.WaitObject;

/**
 * Holds back a thread that a base class's constructor has started. In Pascal a subclass may set its
 * fields before {@code inherited Create}. In Java it cannot, so {@code execute} would see them
 * unset.
 */
final class EarlyStart {
  /** A constructor that takes longer may be polling for its thread. */
  private static final long LONGEST_NANOS = 500_000_000;

  private static final long POLL_NANOS = 1_000_000;
  private static final WeakSet<Class<?>> WARNED = new WeakSet<>();

  private final Thread creator = Thread.currentThread();
  private final Class<?> type;
  private final Class<?> base;
  private final EventObject constructed = new EventObject(true, false);

  private EarlyStart(Class<?> type, Class<?> base) {
    this.type = type;
    this.base = base;
  }

  /** Returns null unless the caller is in a constructor of one of the type's base classes. */
  static @Nullable EarlyStart of(Class<?> type) {
    Class<?> innermost =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .filter(frame -> frame.getMethodName().equals("<init>"))
                        .map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(each -> each.isAssignableFrom(type))
                        .findFirst())
            .orElse(null);
    return innermost == null || innermost == type ? null : new EarlyStart(type, innermost);
  }

  void constructorEnded() {
    constructed.set();
  }

  /** Waits until the constructor has ended, or seems to be waiting for this thread. */
  void await() {
    for (long start = Parker.nanoTime(); constructed.await(POLL_NANOS) == WaitObject.TIMEOUT; ) {
      if (Timeouts.remaining(LONGEST_NANOS, start) == 0) {
        warn();
        return;
      }
      if (creator.getState() != Thread.State.RUNNABLE) {
        List<StackTraceElement> stack = List.of(creator.getStackTrace());
        if (isInConstructor(stack, base) && StackFrames.isWaiting(stack)) {
          warn();
          return;
        }
        if (StackFrames.isWaiting(stack) && !StackFrames.sleeps(stack)) {
          return;
        }
      }
    }
  }

  static boolean isInConstructor(List<StackTraceElement> stack, Class<?> type) {
    return stack.stream()
        .anyMatch(
            frame ->
                frame.getMethodName().equals("<init>")
                    && frame.getClassName().equals(type.getName()));
  }

  private void warn() {
    boolean hasFields =
        Stream.<Class<?>>iterate(type, each -> each != base, Class::getSuperclass)
            .flatMap(each -> Stream.of(each.getDeclaredFields()))
            .anyMatch(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
    if (hasFields && WARNED.add(type)) {
      Log.warnAsync(
          "The constructor of %s starts its thread, and execute runs before that of %s has ended, so it may see fields unset. Call super(false) and leave the start to TThread.create"
              .formatted(base.getName(), type.getName()));
    }
  }
}
