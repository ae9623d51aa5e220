package org.tthread.internal.support;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has gone wrong during a span of a user's test. Outside one, nothing is kept. */
public final class Incidents {
  /** Something that went wrong. It counts unless it has been excused by the end of the span. */
  public record Incident(
      String text, @Nullable Throwable cause, @Nullable BooleanSupplier excused) {
    boolean counts() {
      return excused == null || !excused.getAsBoolean();
    }
  }

  /** A crash in a loop need not fill the heap. */
  private static final int MAX_KEPT = 1000;

  private static final List<Incidents> OPEN = new CopyOnWriteArrayList<>();

  private final Queue<Incident> kept = new ConcurrentLinkedQueue<>();

  private Incidents() {}

  public static Incidents open() {
    Incidents span = new Incidents();
    OPEN.add(span);
    return span;
  }

  public void close() {
    OPEN.remove(this);
  }

  /** Never throws. */
  public static void note(
      String text, @Nullable Throwable cause, @Nullable BooleanSupplier excused) {
    try {
      for (Incidents span : OPEN) {
        span.add(new Incident(text, cause, excused));
      }
    } catch (VirtualMachineError e) {
      // The caller has a protocol to finish.
    }
  }

  public static boolean areWanted() {
    return !OPEN.isEmpty();
  }

  /** An exception that comes by a second way is kept once. */
  public void add(Incident incident) {
    // Those that have been excused must not crowd out, or stand for, one that counts.
    kept.removeIf(known -> !known.counts());
    if (kept.size() < MAX_KEPT
        && (incident.cause() == null
            || kept.stream().noneMatch(known -> known.cause() == incident.cause()))) {
      kept.add(incident);
    }
  }

  /** Removes the incidents, and returns those that count. */
  public List<Incident> take() {
    return Stream.generate(kept::poll)
        .takeWhile(Objects::nonNull)
        .filter(Incident::counts)
        .toList();
  }
}
