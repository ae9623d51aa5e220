package org.tthread.diagnostics;

import com.google.common.base.Throwables;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tthread.forms.internal.OffThreadWatch;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.locks.LockUsage;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.ProblemCollector.Problem;
import org.tthread.internal.watchdog.FreezeListener;
import org.tthread.internal.watchdog.Watchdog;

/**
 * Fails a test for what went wrong on other threads. It needs no framework. Not in Delphi.
 *
 * <pre>{@code
 * try (Checks checks = Checks.start()) {
 *   // the test
 * }
 * }</pre>
 *
 * <p>While it is open, checking mode is on, begun afresh, and freezes are watched for. It collects,
 * from the whole JVM: deadlocks, predicted or real; exceptions that escape threads, queued calls
 * and handlers; failed tasks that nobody waited for; freezes; a {@code TThread} that was never
 * started; and work that began meanwhile, on any thread, and is still going on as it is closed. Two
 * that are open at once each get all of that. A task that is still waiting for its turn is not
 * seen.
 *
 * <p>Many short stalls, a backlog of old calls and a pause of the garbage collector are only
 * logged. They do not fail the test.
 */
public final class Checks implements AutoCloseable {
  private final LeftoverWork leftovers = new LeftoverWork();
  private final ProblemCollector collector = ProblemCollector.open();
  private final Runnable stopWatch;
  private final @Nullable OffThreadWatch swingWatch;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean ended;

  private Checks(boolean forSwing) {
    swingWatch = forSwing ? OffThreadWatch.start(this::collect) : null;
    FreezeListener listener =
        new FreezeListener() {
          @Override
          public void frozen(FreezeReport report, long nanos) {
            collect(report);
          }

          /** On a crowded build machine this says little about the code. The log has it. */
          @Override
          public void sluggish(FreezeReport report, long nanos) {}
        };
    stopWatch = Watchdog.get().freezes.startWatch(null, listener, true);
  }

  /**
   * Begins to collect.
   *
   * @return the instance, to be closed
   */
  public static Checks start() {
    return start(false);
  }

  /**
   * As {@link #start}, and also collects each place that changes a Swing component, or a model that
   * one shows, off the event dispatch thread. It sees only changes that ask for a repaint or a
   * layout.
   *
   * @return the instance, to be closed
   */
  public static Checks startForSwing() {
    return start(true);
  }

  private static Checks start(boolean forSwing) {
    Checks checks = new Checks(forSwing);
    LockUsage.addOpenChecks(1);
    Thread.setDefaultUncaughtExceptionHandler(checks.new Noting());
    return checks;
  }

  /**
   * Returns what has been collected so far and forgets it, for a test that expects something to go
   * wrong.
   *
   * @return a text for each problem
   */
  public List<String> takeProblems() {
    return collector.take().stream().map(Checks::describe).toList();
  }

  /**
   * Stops collecting, after up to a second for pending calls and for threads to end. Closing again
   * does nothing.
   *
   * @throws AssertionError with all that was collected; the exceptions are suppressed in it
   */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      leftovers.settle().forEach(this::collect);
    } finally {
      stopWatch.run();
      if (swingWatch != null) {
        swingWatch.stop();
      }
      LockUsage.addOpenChecks(-1);
      collector.close();
      ended = true;
      // Instances that overlap may be closed in any order.
      while (Thread.getDefaultUncaughtExceptionHandler() instanceof Noting top && top.isOver()) {
        Thread.setDefaultUncaughtExceptionHandler(top.usual);
      }
    }
    List<Problem> problems = collector.take();
    if (!problems.isEmpty()) {
      AssertionError error =
          new AssertionError(
              problems.stream()
                  .map(Checks::describe)
                  .collect(
                      Collectors.joining(
                          "\n\n",
                          problems.size()
                              + (problems.size() == 1 ? " problem" : " problems")
                              + " with threads:\n\n",
                          "")));
      problems.stream().map(Problem::cause).filter(Objects::nonNull).forEach(error::addSuppressed);
      throw error;
    }
  }

  private void collect(Object report) {
    collector.add(new Problem(report.toString(), null, null));
  }

  private static String describe(Problem problem) {
    return problem.cause() == null ? problem.text() : problem.text() + ": " + problem.cause();
  }

  /** Notes what escapes any thread, and passes it on. */
  private final class Noting implements Thread.UncaughtExceptionHandler {
    private final Thread.@Nullable UncaughtExceptionHandler usual =
        Thread.getDefaultUncaughtExceptionHandler();

    @Override
    public void uncaughtException(Thread thread, Throwable failure) {
      ProblemCollector.note("An exception escaped " + Names.of(thread), failure, null);
      if (usual != null) {
        usual.uncaughtException(thread, failure);
      } else {
        System.err.print(
            "Exception in " + Names.of(thread) + ' ' + Throwables.getStackTraceAsString(failure));
      }
    }

    boolean isOver() {
      return ended;
    }
  }
}
