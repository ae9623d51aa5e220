package org.tthread.classes;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.calls.CallList;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.MainThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;

/**
 * The main thread and the list of calls that wait for it. Delphi: the global routines of {@code
 * System.Classes}.
 *
 * <p>A Swing program needs none of this: its main thread is the event dispatch thread, and calls
 * are run between events. A console program calls {@link #initThreadSynchronization}, and then
 * {@link #checkSynchronize} or {@link TThread#waitFor} to run them.
 */
public final class Classes {
  // Delphi has these two here. The protocol around them is in internal.calls.
  static final CriticalSection ThreadLock = CallSingletons.QUEUE.ThreadLock;
  static final CallList SyncList = CallSingletons.QUEUE.SyncList;

  /**
   * Signalled while calls or sent messages are pending, and once there is no main thread. It lets a
   * main loop of your own know when to call {@link #checkSynchronize}. Delphi: {@code SyncEvent}.
   */
  public static final Waitable SyncEvent = new WaitOnlyHandle(CallSingletons.QUEUE.SyncEvent);

  /**
   * The default wake-up hook, which has the {@link MainLoop} run the pending calls. It does nothing
   * while another thread is the main thread. Delphi: {@code Application.WakeMainThread}.
   */
  public static final Consumer<@Nullable TThread> WAKE_MAIN_LOOP = retype(CallSingletons.WAKER);

  private static final Executor MAIN_THREAD_EXECUTOR =
      new Executor() {
        @Override
        public void execute(Runnable call) {
          CallSingletons.SENDER.forceQueue(null, call);
        }
      };

  private Classes() {}

  /**
   * Makes the calling thread the main thread, in place of the event dispatch thread. Called on the
   * event dispatch thread, it restores the default. Delphi: {@code InitThreadSynchronization}.
   *
   * @throws EThread if another thread has called this, is alive, and {@link
   *     #doneThreadSynchronization} has not been called since
   */
  public static void initThreadSynchronization() {
    CallSingletons.QUEUE.setMainThread(CallSingletons.MESSAGE_QUEUES::existing);
  }

  /**
   * Leaves the program without a main thread. Queued calls are dropped; waiting and later callers
   * get {@link EThread}; a call that is running finishes. Any thread may call this. Delphi: {@code
   * DoneThreadSynchronization}.
   */
  public static void doneThreadSynchronization() {
    CallSingletons.QUEUE.clearMainThread();
  }

  /**
   * Tells whether this is the main thread. Delphi: {@code GetCurrentThreadId = MainThreadID}.
   *
   * @return whether it is
   */
  public static boolean isMainThread() {
    return MainThread.get().isCurrent();
  }

  /**
   * Returns the id of the main thread. It changes when AWT replaces its idle thread, but a message
   * posted to an earlier id still arrives. Delphi: {@code MainThreadID}.
   *
   * @return the id, or 0 if no such thread is running
   */
  public static long getMainThreadID() {
    Thread thread = isMainThread() ? Thread.currentThread() : MainThread.get().thread();
    return thread == null ? 0 : ThreadIds.of(thread);
  }

  /**
   * Runs the calls that are pending now, and none that arrive meanwhile. Delphi: {@code
   * CheckSynchronize}.
   *
   * @return whether any ran
   * @throws EThread off the main thread
   */
  public static boolean checkSynchronize() {
    return checkSynchronize(0);
  }

  /**
   * As {@link #checkSynchronize()}, but if no call is pending, waits for one. Delphi: {@code
   * CheckSynchronize}.
   *
   * @param timeoutMs the limit; 0 polls
   * @return whether any ran
   * @throws EThread off the main thread
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public static boolean checkSynchronize(long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    MainThread main = MainThread.get();
    main.checkCurrent("checkSynchronize");
    return CallSingletons.RUNNER.checkSynchronize(main, nanos);
  }

  /**
   * As {@link #checkSynchronize(long)}.
   *
   * @param timeout the limit; zero polls
   * @return whether any ran
   */
  public static boolean checkSynchronize(Duration timeout) {
    return checkSynchronize(Timeouts.toMillis(timeout));
  }

  /**
   * Returns the wake-up hook. Delphi: {@code WakeMainThread}.
   *
   * @return the hook, at first {@link #WAKE_MAIN_LOOP}, or null
   */
  public static @Nullable Consumer<@Nullable TThread> getWakeMainThread() {
    Consumer<@Nullable Object> hook = CallSingletons.QUEUE.wakeHook();
    return hook == null ? null : retype(hook);
  }

  /**
   * Sets what a thread calls, with the call's tag, each time it has added a call to the list. If
   * the hook throws, the call is taken back and its sender gets the exception. If the call has
   * started by then, the exception is logged instead. For a delayed call, a thread of the library
   * calls the hook, and the call is never taken back. Delphi: {@code WakeMainThread}.
   *
   * @param hook the hook, or null for none
   */
  public static void setWakeMainThread(@Nullable Consumer<@Nullable TThread> hook) {
    CallSingletons.SENDER.setHook(hook == null ? null : retype(hook));
  }

  @SuppressWarnings("unchecked") // Tags are opaque below, but every one comes from TThread.
  private static <T extends @Nullable Object> Consumer<T> retype(
      Consumer<? extends @Nullable Object> hook) {
    return (Consumer<T>) hook;
  }

  /**
   * Returns the main thread as an executor. Its tasks are untagged {@link
   * TThread#forceQueue(TThread, Runnable) forceQueue} calls, and are refused with {@link EThread}
   * as those are. Not in Delphi.
   *
   * @return the executor
   */
  public static Executor mainThreadExecutor() {
    return MAIN_THREAD_EXECUTOR;
  }

  /**
   * Starts a thread that runs a function. Delphi and Free Pascal: {@code BeginThread}.
   *
   * @param function its result becomes the thread's return value and exit code; it captures what
   *     Pascal passes as a pointer
   * @return the thread, which need not be freed
   */
  public static TThread beginThread(IntSupplier function) {
    requireNonNull(function, "function");
    TThread thread =
        TThread.createAnonymousThread(() -> TThread.current().setReturnValue(function.getAsInt()));
    thread.setFreeOnTerminate(false); // That would drop what the function has queued.
    thread.start();
    return thread;
  }

  /**
   * Returns how many processors the JVM may use. Delphi and Free Pascal: {@code CPUCount}.
   *
   * @return the number
   */
  public static int getCPUCount() {
    return TThread.getProcessorCount();
  }

  /**
   * Returns how many calls are pending, not counting delayed ones. Not in Delphi.
   *
   * @return the number
   */
  public static int getBacklog() {
    return CallSingletons.QUEUE.pendingCount();
  }

  /**
   * Returns how many calls may be pending. Not in Delphi.
   *
   * @return the limit, at first 1,000,000
   */
  public static int getBacklogLimit() {
    return CallSingletons.QUEUE.backlog.limit();
  }

  /**
   * Sets how many calls may be pending. Not in Delphi.
   *
   * <p>At the limit a worker waits for room. It gets {@link EThread} if the main thread starts no
   * call for three seconds. The main thread itself gets that at once. So does the sender of a
   * delayed call, for which the other delayed calls count too. OnTerminate is exempt from the
   * limit.
   *
   * <p>Once thousands of calls are pending, a worker that adds more pauses now and then for a
   * fraction of a millisecond. It does so only while the main thread is running calls.
   *
   * @param calls the limit
   * @throws IllegalArgumentException if it is not positive
   */
  public static void setBacklogLimit(int calls) {
    checkArgument(calls > 0, "The backlog limit must be positive, but was %s", calls);
    CallSingletons.QUEUE.backlog.setLimit(calls);
  }
}
