package org.tthread.classes;

import static org.tthread.internal.support.Timeouts.FOREVER;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.locks.LockUsage;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Scheduler;
import org.tthread.internal.support.Settings;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.InterruptScope;
import org.tthread.internal.threads.LibraryThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.ExitEvent;
import org.tthread.internal.waiting.MutexOwnerThread;
import org.tthread.internal.waiting.Wait;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.Watchdog;
import org.tthread.kernel.Guard;
import org.tthread.kernel.Waitable;
import org.tthread.sysutils.EAbort;

/** A {@link TThread}'s state, and every step from its start to its destruction. */
final class Lifecycle {

  /** How long a failed constructor's exception waits for the thread, which may never wake. */
  private static final long ABANDON_NANOS = 5_000_000_000L;

  volatile int returnValue;
  volatile boolean freeOnTerminate;
  final OnTerminate onTerminate = new OnTerminate();
  private final TerminateActions terminateActions = new TerminateActions();
  private final InterruptScope interrupts = new InterruptScope();

  private final Thread thread;
  private final TThread owner;
  private final boolean external;
  private final AtomicBoolean started = new AtomicBoolean();
  private final AtomicBoolean destroyed = new AtomicBoolean();
  private final AtomicBoolean awaited = new AtomicBoolean();
  private final EventObject terminated = new EventObject(true, false);
  private final EventObject resumed = new EventObject(true, true);
  private final EventObject ended = new End();
  private final Waitable handle = new WaitOnlyHandle(ended);

  /** The threads that are inside {@code terminatedSet}. */
  private final Queue<Thread> inTerminatedSet = new ConcurrentLinkedQueue<>();

  private final AtomicReference<@Nullable Thread> beforeFreeRunner = new AtomicReference<>();
  private final EventObject beforeFreeDone = new EventObject(true, false);

  private volatile boolean skipsExecute;
  private volatile @Nullable EarlyStart earlyStart;

  /** The warning that {@code execute} has not ended, once it has been told to without delay. */
  private volatile Scheduler.@Nullable Entry overdue;

  private volatile boolean executed;
  private volatile boolean freeing;
  private volatile boolean freesItself;
  private volatile boolean finished;
  private volatile @Nullable Throwable fatalException;

  /** ReturnValue as {@code execute} left it. Published by {@link #ended}. */
  private int exitCode;

  /** For a thread of our own, not yet started. */
  Lifecycle(TThread owner, long stackSize) {
    this.owner = owner;
    external = false;
    thread = new Carrier(owner, stackSize);
    if (Settings.checking) {
      UnstartedThreads.watch(owner, isUsed(started, terminated));
    }
  }

  /** Static, so that it does not keep the thread from being collected. */
  private static BooleanSupplier isUsed(AtomicBoolean started, EventObject terminated) {
    return () -> started.get() || terminated.isSet();
  }

  /** For a stand-in. */
  Lifecycle(TThread owner, Thread thread) {
    this.owner = owner;
    this.thread = thread;
    external = true;
    started.set(true);
  }

  static String typeName(TThread owner) {
    String name = owner.getClass().getSimpleName();
    return name.isEmpty() ? "TThread" : name;
  }

  Thread thread() {
    return external ? EventLoopThread.latest(thread) : thread;
  }

  boolean isExternal() {
    return external;
  }

  boolean isStarted() {
    return started.get();
  }

  boolean isSuspended() {
    return !started.get() || !resumed.isSet();
  }

  boolean isTerminated() {
    return terminated.isSet();
  }

  boolean checkTerminated() {
    checkOurs("check the termination of");
    return isTerminated();
  }

  void setDaemon(boolean value) {
    if (started.get()) {
      throw refusal("change the daemon status of", "it has been started already");
    }
    thread.setDaemon(value);
  }

  boolean isFinished() {
    return external ? LibraryThread.hasEnded(thread) : finished;
  }

  @Nullable Throwable fatalException() {
    return fatalException;
  }

  Waitable handle() {
    checkOurs("get the handle of");
    return handle;
  }

  void start() {
    checkOurs("start");
    if (!startIfNew()) {
      throw refusal("start", freeing ? "it has been freed" : "it has been started already");
    }
  }

  boolean startIfNew() {
    if (!started.compareAndSet(false, true)) {
      return false;
    }
    try {
      skipsExecute = isTerminated();
      earlyStart = Construction.isMaking(owner) ? EarlyStart.of(owner.getClass()) : null;
      thread.start();
      return true;
    } catch (RuntimeException | Error e) {
      // It counts as ended, so that nobody waits for it in vain.
      fatalException = e;
      finish(freeOnTerminate);
      throw new EThread("Could not start " + owner, e);
    }
  }

  void resume() {
    checkOurs("resume");
    if (!startIfNew()) {
      resumed.set();
    }
  }

  void suspend() {
    checkOurs("suspend");
    if (thread != Thread.currentThread()) {
      throw refusal("suspend", "the JVM lets a thread suspend only itself");
    }
    // free() sets `freeing` and then resumes, so one of us sees the other.
    resumed.reset();
    if (freeing) {
      resumed.set();
    }
    resumed.await(FOREVER);
  }

  void terminate() {
    checkOurs("terminate");
    terminated.set();
    terminateActions.runAll();
    Thread caller = Thread.currentThread();
    if (!destroyed.get() && !inTerminatedSet.contains(caller)) {
      inTerminatedSet.add(caller);
      try {
        owner.terminatedSet();
      } catch (RuntimeException e) {
        // A thread that frees itself may do so at any moment, with whatever the hook uses.
        if (!destroyed.get()) {
          throw e;
        }
      } finally {
        inTerminatedSet.remove(caller);
      }
    }
  }

  void terminateAndInterrupt() {
    checkOurs("terminate");
    try {
      // So terminatedSet may call this, which makes free() and a group interrupt too.
      if (!isTerminated()) {
        owner.terminate();
      }
    } finally {
      interrupts.interrupt();
      warnIfItGoesOn();
    }
  }

  Guard closeOnTerminate(AutoCloseable resource) {
    checkOurs("close something on the termination of");
    return terminateActions.add(resource);
  }

  private void warnIfItGoesOn() {
    if (overdue == null && started.get() && !executed && Settings.warningNanos != FOREVER) {
      long nanos = Settings.warningNanos;
      overdue =
          Scheduler.HOUSEKEEPING.schedule(
              () -> {
                if (!executed) {
                  Watchdog.get().warnOfCancelledThread(thread, nanos);
                }
              },
              nanos);
    }
  }

  /** Returns whether the whole time passed without a {@link #terminate}. */
  boolean sleepUnlessTerminated(long nanos) {
    return terminated.await(nanos) == WaitObject.TIMEOUT;
  }

  /** Waits for the end, and returns whether it came. */
  boolean waitFor(long nanos) {
    if (finished && thread == Thread.currentThread() && beforeFreeRunner.get() == thread) {
      return true; // A destructor may wait for its thread, also when that frees itself.
    }
    checkMayWait("wait for");
    if (ended.isSet()) {
      return true;
    }
    try (Wait wait = new Wait(ended, nanos).breakable(true)) {
      if (CallSingletons.RUNNER.await(wait, ended) == WaitObject.TIMEOUT) {
        return false;
      }
      // Having begun to run calls, also run what the thread queued just before it ended.
      CallSingletons.RUNNER.drainAfter(wait);
      return true;
    }
  }

  int exitCode() {
    return exitCode;
  }

  /** {@code toldAlready} spares a thread a second {@code terminatedSet}. */
  void free(boolean toldAlready) {
    if (thread == Thread.currentThread() && beforeFreeRunner.get() == thread) {
      return;
    }
    checkMayWait("free");
    if (beforeFreeRunner.get() != Thread.currentThread() || beforeFreeDone.isSet()) {
      free(toldAlready, Runnable::run);
    }
  }

  private void free(boolean toldAlready, Executor destroyer) {
    try {
      if (!runBeforeFree()) {
        CallSingletons.RUNNER.await(beforeFreeDone, FOREVER);
      }
    } finally {
      stopAndAwait(toldAlready);
      destroyer.execute(this::destroyOnce);
    }
  }

  /** Returns false if another thread is still inside it. */
  private boolean runBeforeFree() {
    if (beforeFreeRunner.compareAndSet(null, Thread.currentThread())) {
      try {
        owner.beforeFree();
      } finally {
        beforeFreeDone.set();
      }
    }
    return beforeFreeDone.isSet();
  }

  void constructorEnded() {
    EarlyStart early = earlyStart;
    if (early != null) {
      early.constructorEnded();
    }
  }

  /** Stops a thread whose constructor has thrown. Its hooks may well fail on unset fields. */
  void abandon(Throwable failure) {
    if (!started.get()) {
      terminated.set(); // Nobody has forgotten to start it.
      return;
    }
    freeOnTerminate = false;
    skipsExecute = earlyStart != null;
    constructorEnded();
    for (Runnable step : List.<Runnable>of(this::runBeforeFree, this::terminateAndInterrupt)) {
      try {
        step.run();
      } catch (RuntimeException e) {
        failure.addSuppressed(e);
      }
    }
    freeing = true;
    resumed.set();
    CallSingletons.RUNNER.await(ended, ABANDON_NANOS);
  }

  private void stopAndAwait(boolean toldAlready) {
    if (!finished) {
      if (!toldAlready) {
        owner.terminate();
      }
      terminated.set();
      terminateActions.runAll();
      freeing = true;
      resume();
    }
    CallSingletons.RUNNER.await(ended, FOREVER);
  }

  /**
   * As {@link #free}, on a thread that keeps the JVM alive until {@code destroy} is handed over.
   */
  void freeWhenEnded(Executor destroyer) {
    if (!destroyed.get() && awaited.compareAndSet(false, true)) {
      warnIfItGoesOn();
      HelperThreads.start("TThread free", false, () -> free(isTerminated(), destroyer));
    }
  }

  /** As {@link #free}, for a caller that {@linkplain #mayWait may not wait}. */
  void freeAtEnd() {
    freesItself = true;
    owner.terminate();
  }

  private void run() {
    boolean freeSelf = false;
    try {
      execute();
      freeSelf = freeOnTerminate;
      exitCode = returnValue;
      owner.doTerminate();
    } catch (Throwable e) {
      report("doTerminate", e);
    } finally {
      finish(freeSelf);
    }
  }

  @SuppressWarnings("tthread:start") // This is the thread that was started.
  private void execute() {
    interrupts.open(false);
    try {
      EarlyStart early = earlyStart;
      if (early != null) {
        early.await();
      }
      if (!skipsExecute) {
        owner.execute();
      }
      interrupts.close();
    } catch (Throwable e) {
      interrupts.close();
      fatalException = e;
      if (!interrupts.explains(e) && !terminateActions.explains(e)) {
        report("execute", e);
      }
    } finally {
      executed = true;
      if (isTerminated()) {
        terminateActions.runAll(); // The flag may have woken this thread before they were run.
      }
      terminateActions.clear();
      if (overdue != null) {
        Scheduler.HOUSEKEEPING.cancel(overdue);
      }
    }
  }

  private void finish(boolean freeSelf) {
    onTerminate.close();
    finished = true;
    try {
      if (freeSelf || freesItself) {
        freeSelf();
      }
      if (Settings.checking && thread == Thread.currentThread()) {
        LockUsage.threadEnding();
      }
    } catch (Throwable e) {
      report("beforeFree or destroy", e);
    } finally {
      announceEnd();
    }
  }

  /**
   * If another thread is inside {@code beforeFree}, perhaps waiting for this one, it does the rest.
   */
  private void freeSelf() {
    boolean ours = true;
    try {
      ours = runBeforeFree();
    } finally {
      if (ours) {
        destroyOnce();
      }
    }
  }

  private void announceEnd() {
    try {
      ((Carrier) thread).announceEnd();
    } finally {
      ended.set();
    }
  }

  private void destroyOnce() {
    if (destroyed.compareAndSet(false, true)) {
      try {
        CallSingletons.QUEUE.removeTagged(owner);
      } finally {
        owner.destroy();
      }
    }
  }

  private void report(String method, Throwable failure) {
    if (!(failure instanceof EAbort)) {
      Log.error("An exception escaped {} of {}", method, thread, failure);
    }
  }

  /** Whether {@link #freeWhenEnded} has been called. */
  boolean isAwaited() {
    return awaited.get();
  }

  /** Whether the current thread could outwait this one. */
  boolean mayWait() {
    return thread != Thread.currentThread() && !CallSingletons.RUNNER.isInCallOf(thread);
  }

  private void checkMayWait(String action) {
    checkOurs(action);
    if (thread == Thread.currentThread()) {
      throw refusal(action, "a thread cannot wait for its own end");
    }
    if (onTerminate.isRunningHere()) {
      throw refusal(action, "it cannot end before its OnTerminate returns; use FreeOnTerminate");
    }
  }

  private void checkOurs(String action) {
    if (external) {
      throw refusal(action, "it was not created as a TThread");
    }
  }

  EThread refusal(String action, String reason) {
    return new EThread(Names.refusal(action, Names.of(thread), reason));
  }

  /** The Java thread under a {@link TThread}. */
  static final class Carrier extends MutexOwnerThread {
    final TThread owner;

    @SuppressWarnings("ThreadPriorityCheck") // Else it inherits that of the dispatch thread.
    private Carrier(TThread owner, long stackSize) {
      super(stackSize);
      this.owner = owner;
      setName(typeName(owner) + '-' + getId());
      setDaemon(true);
      setPriority(NORM_PRIORITY);
    }

    @Override
    public void run() {
      if (Thread.currentThread() != this) {
        throw owner.lifecycle.refusal("run", "use start()");
      }
      owner.lifecycle.run();
    }
  }

  /** The event that the thread sets last of all. */
  private final class End extends ExitEvent {
    @Override
    public int exitCode() {
      return exitCode;
    }

    @Override
    public WaitKind kind() {
      return WaitKind.WORK;
    }

    @Override
    public @Nullable String hint() {
      if (!started.get()) {
        return "That thread has not been started: use TThread.create, or call start()";
      }
      boolean awaitsSignal =
          Parker.blockerOf(thread) instanceof Blocker awaited && awaited.kind() == WaitKind.SIGNAL;
      return isTerminated() && awaitsSignal
          ? "That thread has been terminated, but sleeps on an event. Wake it in beforeFree or terminatedSet: destroy runs only after it has ended"
          : null;
    }

    @Override
    public List<Thread> holders() {
      return isSet() || !started.get() ? List.of() : List.of(thread);
    }

    @Override
    public String toString() {
      return "the end of " + Names.of(thread);
    }
  }
}
