package org.tthread.internal.analysis;

import java.util.List;
import java.util.function.Predicate;

/** One look at the main thread. */
public record Sample(Thread.State state, List<StackTraceElement> stack) {
  /** Says in a word or two what the thread was doing. */
  String activity() {
    if (StackFrames.sleeps(stack)) {
      return "sleeps";
    }
    if (state != Thread.State.RUNNABLE) {
      return "waits";
    }
    return StackFrames.doesIo(stack) ? "is doing I/O" : "is computing";
  }

  /** Whether {@code count} is over half of {@code total}, by more than chance would make it. */
  static boolean isMost(long count, int total) {
    return 2 * count >= total + Math.sqrt(total);
  }

  static boolean mostOf(List<Sample> samples, Predicate<Sample> test) {
    return isMost(samples.stream().filter(test).count(), samples.size());
  }
}
