package org.tthread.internal.support;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has gone wrong while a {@code Checks} is open. At other times, nothing is kept. */
public final class ProblemCollector {
  /** Something that went wrong. It counts unless it has been excused by the end of the test. */
  public record Problem(String text, @Nullable Throwable cause, @Nullable BooleanSupplier excused) {
    boolean counts() {
      return excused == null || !excused.getAsBoolean();
    }

    private Problem printable() {
      return cause == null ? this : new Problem(text, Log.printable(cause), excused);
    }
  }

  /** A crash in a loop need not fill the heap. */
  private static final int MAX_KEPT = 1000;

  private static final List<ProblemCollector> OPEN = new CopyOnWriteArrayList<>();

  private final Queue<Problem> kept = new ConcurrentLinkedQueue<>();

  private ProblemCollector() {}

  public static ProblemCollector open() {
    ProblemCollector collector = new ProblemCollector();
    OPEN.add(collector);
    return collector;
  }

  public void close() {
    OPEN.remove(this);
  }

  /** Never throws. */
  public static void note(
      String text, @Nullable Throwable cause, @Nullable BooleanSupplier excused) {
    try {
      for (ProblemCollector collector : OPEN) {
        collector.add(new Problem(text, cause, excused));
      }
    } catch (VirtualMachineError e) {
      // The caller has a protocol to finish.
    }
  }

  public static boolean isAnyOpen() {
    return !OPEN.isEmpty();
  }

  /** An exception that comes by a second way is kept once. */
  public void add(Problem problem) {
    // Those that have been excused must not crowd out, or stand for, one that counts.
    kept.removeIf(known -> !known.counts());
    if (kept.size() < MAX_KEPT
        && (problem.cause() == null
            || kept.stream().noneMatch(known -> known.cause() == problem.cause()))) {
      kept.add(problem);
    }
  }

  /** Empties the collector, and returns those that count, each safe to print. */
  public List<Problem> take() {
    return Stream.generate(kept::poll)
        .takeWhile(Objects::nonNull)
        .filter(Problem::counts)
        .map(Problem::printable)
        .toList();
  }
}
