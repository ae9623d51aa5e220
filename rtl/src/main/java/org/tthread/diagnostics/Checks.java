package org.tthread.diagnostics;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.locks.LockUsage;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.ProblemCollector.Problem;
import org.tthread.internal.support.Settings;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.ReplaceableThread;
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
 * and handlers; failed tasks that nobody waited for; freezes; and threads and tasks that were
 * started meanwhile and are still at work as it is closed. Two that are open at once each get all
 * of that. A task that is still waiting for its turn is not seen.
 */
public final class Checks implements AutoCloseable {
  /** Time for threads that have been told to stop, and for calls that are on their way. */
  private static final long GRACE_MS = 1_000;

  private final Set<Thread> before = Collections.newSetFromMap(new IdentityHashMap<>());
  private final ProblemCollector collector = ProblemCollector.open();
  private final Runnable stopWatch;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean ended;

  private Checks() {
    for (Thread thread : LibraryThread.allPlatformThreads()) {
      // What an idle thread of the task pool takes on from now is the test's.
      if (!(thread instanceof ReplaceableThread)
          || StackFrames.isAtWork(List.of(thread.getStackTrace()))) {
        before.add(thread);
      }
    }
    stopWatch =
        Watchdog.get()
            .freezes
            .startWatch(
                () -> Settings.freezeNanos,
                (report, nanos) -> collector.add(new Problem(report.toString(), null, null)));
  }

  /**
   * Begins to collect.
   *
   * @return the instance, to be closed
   */
  public static Checks start() {
    Checks checks = new Checks();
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
      settle().forEach(stack -> collector.add(new Problem(stack.toString(), null, null)));
    } finally {
      stopWatch.run();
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

  private static String describe(Problem problem) {
    return problem.cause() == null ? problem.text() : problem.text() + ": " + problem.cause();
  }

  /** Lets pending calls run and threads end, and returns the stacks of those that are left. */
  private List<Report.Stack> settle() {
    long deadline = TThread.getTickCount64() + GRACE_MS;
    // A thread may queue a call as it ends, and a call may start a thread: so look twice.
    for (int calmLooks = 0; calmLooks < 2 && TThread.getTickCount64() < deadline; ) {
      if (letCallsRun(deadline) && newThreads().stream().noneMatch(Checks::isUnsettled)) {
        calmLooks++;
      } else {
        calmLooks = 0;
        TThread.sleep(5);
      }
    }
    List<Report.Stack> left = new ArrayList<>();
    for (Thread thread : newThreads()) {
      List<StackTraceElement> stack = List.of(thread.getStackTrace());
      if (isAtWork(thread, stack)) {
        left.add(
            new Report.Stack(Names.of(thread) + " was left running", Report.Stack.trim(stack)));
      }
    }
    return left;
  }

  /** Returns whether the main thread has no call left that it could run. */
  private static boolean letCallsRun(long deadline) {
    if (Classes.isMainThread()) {
      return !Classes.checkSynchronize();
    }
    // A program that has not used the loop need not start it now.
    if (!MainThread.get().isLoop()
        || (Classes.getBacklog() == 0 && EventLoopThread.find() == null)) {
      return true;
    }
    try {
      // Calls run in order, so the earlier ones have by then reported what they threw.
      return TThread.trySynchronize(() -> {}, Math.max(0, deadline - TThread.getTickCount64()))
          && Classes.getBacklog() == 0;
    } catch (EThread e) {
      return true; // The main thread is gone.
    }
  }

  private List<Thread> newThreads() {
    return LibraryThread.allPlatformThreads().stream()
        .filter(thread -> !before.contains(thread) && thread != Thread.currentThread())
        .filter(thread -> !EventLoopThread.hasRunLoop(thread))
        // It writes the library's log, whose provider looks like the application's code.
        .filter(thread -> !thread.getName().equals("TThread report"))
        .toList();
  }

  private static boolean isAtWork(Thread thread, List<StackTraceElement> stack) {
    return thread instanceof LibraryThread
        ? !LibraryThread.hasEnded(thread)
        : StackFrames.isAtWork(stack);
  }

  /** One that is on its way into the application's code, or out with an exception, shows none. */
  private static boolean isUnsettled(Thread thread) {
    List<StackTraceElement> stack = List.of(thread.getStackTrace());
    Thread.State state = thread.getState();
    // A selector, a display connection or a process reaper is runnable all its life.
    boolean awaitsSystem =
        !stack.isEmpty()
            && stack.get(0).isNativeMethod()
            && stack.get(0).getClassName().matches("(sun|java\\.(io|net|lang\\.Process)).*");
    return isAtWork(thread, stack)
        || state == Thread.State.BLOCKED
        || (state == Thread.State.RUNNABLE && !awaitsSystem);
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
