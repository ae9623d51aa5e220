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
import org.tthread.classes.TThread;
import org.tthread.internal.locks.LockTrace;
import org.tthread.internal.support.Incidents;
import org.tthread.internal.support.Incidents.Incident;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Settings;
import org.tthread.internal.threads.LoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.threads.ManagedThread;
import org.tthread.internal.watchdog.Diagnosis;
import org.tthread.internal.watchdog.Frames;
import org.tthread.internal.watchdog.FreezeWatch;

/**
 * Fails a test for what went wrong on other threads. It needs no framework. Not in Delphi.
 *
 * <pre>{@code
 * try (Checks checks = Checks.start()) {
 *   // the test
 * }
 * }</pre>
 *
 * <p>In its span checking mode is on, begun afresh, and freezes are watched for. It collects, from
 * the whole JVM: deadlocks, predicted or real; exceptions that escape threads, queued calls and
 * handlers; failed tasks that nobody waited for; freezes; and threads that were started in the span
 * and are still at work at its end. Spans that overlap each get all of that.
 */
public final class Checks implements AutoCloseable {
  /** Time for threads that have been told to stop, and for calls that are on their way. */
  private static final long GRACE_MS = 1_000;

  private final Set<Thread> before = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Incidents incidents = Incidents.open();
  private final Thread.@Nullable UncaughtExceptionHandler usual =
      Thread.getDefaultUncaughtExceptionHandler();
  private final Thread.UncaughtExceptionHandler noting = this::uncaught;
  private final Runnable stopWatch;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Checks() {
    before.addAll(ManagedThread.allPlatformThreads());
    stopWatch =
        FreezeWatch.start(
            () -> Settings.freezeNanos,
            (report, nanos) -> incidents.add(new Incident(report.toString(), null, null)));
  }

  /**
   * Begins a span.
   *
   * @return the span, to be closed
   */
  public static Checks start() {
    Checks checks = new Checks();
    LockTrace.addSpans(1);
    Thread.setDefaultUncaughtExceptionHandler(checks.noting);
    return checks;
  }

  private void uncaught(Thread thread, Throwable failure) {
    Incidents.note("An exception escaped " + Names.of(thread), failure, null);
    if (usual != null) {
      usual.uncaughtException(thread, failure);
    } else {
      System.err.print(
          "Exception in " + Names.of(thread) + ' ' + Throwables.getStackTraceAsString(failure));
    }
  }

  /**
   * Returns what has been collected so far and forgets it, for a test that expects something to go
   * wrong.
   *
   * @return a text for each problem
   */
  public List<String> takeProblems() {
    return incidents.take().stream().map(Checks::describe).toList();
  }

  /**
   * Ends the span, after up to a second for pending calls and for threads to end. Closing again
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
      settle().forEach(stack -> incidents.add(new Incident(stack.toString(), null, null)));
    } finally {
      stopWatch.run();
      LockTrace.addSpans(-1);
      incidents.close();
      if (Thread.getDefaultUncaughtExceptionHandler() == noting) {
        Thread.setDefaultUncaughtExceptionHandler(usual);
      }
    }
    List<Incident> problems = incidents.take();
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
      problems.stream().map(Incident::cause).filter(Objects::nonNull).forEach(error::addSuppressed);
      throw error;
    }
  }

  private static String describe(Incident incident) {
    return incident.cause() == null ? incident.text() : incident.text() + ": " + incident.cause();
  }

  /** Lets pending calls run and threads end, and returns the stacks of those that are left. */
  private List<Diagnosis.Stack> settle() {
    long start = TThread.getTickCount64();
    while (true) {
      if (Classes.isMainThread()) {
        Classes.checkSynchronize();
      }
      List<Diagnosis.Stack> left = leftRunning();
      if ((left.isEmpty() && !isMainThreadBusy()) || TThread.getTickCount64() - start >= GRACE_MS) {
        return left;
      }
      TThread.sleep(5);
    }
  }

  /** Whether the loop may still be running a call of the test's, or have one to run. */
  private static boolean isMainThreadBusy() {
    Thread loop = LoopThread.isCurrent() ? null : LoopThread.find();
    return MainThread.get().isLoop()
        && !Classes.isMainThread()
        && (Classes.getBacklog() > 0
            || (loop != null && Frames.isAtWork(List.of(loop.getStackTrace()))));
  }

  private List<Diagnosis.Stack> leftRunning() {
    List<Diagnosis.Stack> left = new ArrayList<>();
    for (Thread thread : ManagedThread.allPlatformThreads()) {
      if (!before.contains(thread)
          && thread != Thread.currentThread()
          && !LoopThread.hasRunLoop(thread)) {
        List<StackTraceElement> stack = List.of(thread.getStackTrace());
        if (thread instanceof ManagedThread
            ? !ManagedThread.hasEnded(thread)
            : Frames.isAtWork(stack)) {
          left.add(
              new Diagnosis.Stack(
                  Names.of(thread) + " was left running", Diagnosis.Stack.trim(stack)));
        }
      }
    }
    return left;
  }
}
