package org.tthread.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.waiting.ReplaceableThread;

/** Finds the work that began after this was made, and does not end. */
final class LeftoverWork {
  /** Time for threads that have been told to stop, and for calls that are on their way. */
  private static final long GRACE_MS = 1_000;

  /** Threads whose work is not the test's. */
  private final Set<Thread> busyBefore = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Threads that serve others too, such as those of an older executor. */
  private final Set<Thread> idleBefore = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Thread ids only grow. */
  private final long lastId = ThreadIds.of(new Thread(() -> {}, "unstarted"));

  LeftoverWork() {
    for (Thread thread : LibraryThread.allPlatformThreads()) {
      List<StackTraceElement> stack = List.of(thread.getStackTrace());
      if (thread instanceof ReplaceableThread && !StackFrames.isAtWork(stack)) {
        continue; // What an idle thread of the task pool takes on from now is the test's.
      }
      boolean idle =
          StackFrames.awaitsWork(stack)
              || (EventLoopThread.hasRunLoop(thread) && !StackFrames.isAtWork(stack));
      (idle ? idleBefore : busyBefore).add(thread);
    }
  }

  /** Lets pending calls run and threads end, and returns the stacks of those that are left. */
  List<Report.Stack> settle() {
    long deadline = TThread.getTickCount64() + GRACE_MS;
    // A shared thread may just be in a timer's tick. It is stuck only if it is never seen idle.
    Set<Thread> rested = Collections.newSetFromMap(new IdentityHashMap<>());
    // A thread may queue a call as it ends, and a call may start a thread: so look twice.
    for (int calmLooks = 0; calmLooks < 2; ) {
      boolean calm = letCallsRun(deadline);
      boolean late = TThread.getTickCount64() > deadline - GRACE_MS / 2;
      for (Thread thread : candidates()) {
        if (!isShared(thread)) {
          calm = calm && !isUnsettled(thread);
        } else if (StackFrames.isAtWork(List.of(thread.getStackTrace()))) {
          calm = false;
        } else if (late) {
          rested.add(thread);
        }
      }
      calmLooks = calm && VirtualThreads.atWorkAfter(lastId).isEmpty() ? calmLooks + 1 : 0;
      if (calmLooks == 0) {
        if (TThread.getTickCount64() >= deadline) {
          return stillAtWork(rested);
        }
        TThread.sleep(5);
      }
    }
    return List.of();
  }

  private List<Report.Stack> stillAtWork(Set<Thread> rested) {
    List<Report.Stack> left = new ArrayList<>(VirtualThreads.atWorkAfter(lastId));
    for (Thread thread : candidates()) {
      List<StackTraceElement> stack = List.of(thread.getStackTrace());
      if (!rested.contains(thread) && isAtWork(thread, stack)) {
        left.add(
            new Report.Stack(Names.of(thread) + " was left running", Report.Stack.trim(stack)));
      }
    }
    return left;
  }

  private List<Thread> candidates() {
    return LibraryThread.allPlatformThreads().stream()
        .filter(thread -> !busyBefore.contains(thread) && thread != Thread.currentThread())
        // It writes the library's log, whose provider looks like the application's code.
        .filter(thread -> !thread.getName().equals("TThread report"))
        .toList();
  }

  private boolean isShared(Thread thread) {
    return idleBefore.contains(thread) || EventLoopThread.hasRunLoop(thread);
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
}
