package org.tthread.classes;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.Construction.Start;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.TaskThread;
import org.tthread.internal.waiting.EventObject;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Guard;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/**
 * A thread that can be asked to stop, and that can have the main thread run calls for it. Delphi:
 * {@code TThread}.
 *
 * <p>In a Swing program the <em>main thread</em> is the event dispatch thread. It is not the thread
 * that runs {@code main}. A console program names its own with {@link
 * Classes#initThreadSynchronization}.
 *
 * <pre>{@code
 * class Loader extends TThread {
 *   protected void execute() throws IOException {
 *     String text = Files.readString(path);
 *     synchronize(() -> editor.setText(text));
 *   }
 * }
 * Loader loader = TThread.create(Loader::new);
 * }</pre>
 *
 * <h2>The end of a thread</h2>
 *
 * <ol>
 *   <li>What escaped {@link #execute} becomes the {@linkplain #getFatalException fatal exception}.
 *   <li>FreeOnTerminate and ReturnValue are read.
 *   <li>{@link #doTerminate} synchronizes OnTerminate, which {@linkplain #setOnTerminate does not
 *       always run}.
 *   <li>{@link #isFinished} becomes true.
 *   <li>A thread that frees itself drops its queued calls and runs {@link #destroy}.
 *   <li>{@link #waitFor} returns. All that the thread did happens-before that.
 * </ol>
 *
 * <h2>Calls on the main thread</h2>
 *
 * <p>Any thread may make them. Each runs at most once. They join one list and start in its order,
 * with these exceptions:
 *
 * <ul>
 *   <li>On the main thread, {@code synchronize} and {@code queue} run their call at once, ahead of
 *       the list.
 *   <li>{@code queueLatest} may take the place of an earlier call, and so pass what came after
 *       that.
 *   <li>A delayed call joins the list only when its delay is over.
 *   <li>A call that waits may run other calls inside it. Once they nest 32 deep, the calls of a
 *       thread that is in {@code synchronize} may pass those of other threads.
 * </ul>
 *
 * <p>A call that joins the end of the list does not overtake an earlier {@code invokeLater} by the
 * same thread. That does not hold while the main thread is in {@link #waitFor} or another method
 * that runs calls. A later {@code invokeLater} may overtake a queued call.
 *
 * <p>Making a call happens-before it runs. A synchronized call happens-before the return to its
 * caller. A method that adds a call throws {@link EThread} if the main thread is gone or the
 * {@linkplain Classes#setBacklogLimit backlog} stays full. A call's tag lets {@link
 * #removeQueuedEvents(TThread)} and {@link #free} drop it.
 */
@SuppressWarnings("AmbiguousMethodReference") // Delphi has both an instance and a class form.
public abstract class TThread implements AutoCloseable {
  final Lifecycle lifecycle;

  // Creation

  /**
   * Makes a thread that {@link #create} starts and a bare {@code new} does not. Delphi: {@code
   * Create}.
   */
  @SuppressWarnings("this-escape") // Nothing is called on it before the constructor has returned.
  protected TThread() {
    this(Start.IF_CREATED, 0);
  }

  /**
   * Makes a thread. Delphi: {@code Create(CreateSuspended)}.
   *
   * @param createSuspended true to leave the start to {@link #start}, false to have {@link #create}
   *     start it
   * @throws EThread if {@code createSuspended} is false outside {@link #create}
   */
  @SuppressWarnings("this-escape")
  protected TThread(boolean createSuspended) {
    this(createSuspended, 0);
  }

  /**
   * Makes a thread with its own stack size. Delphi: {@code Create(CreateSuspended,
   * ReservedStackSize)}.
   *
   * @param createSuspended as for {@link #TThread(boolean)}
   * @param stackSize in bytes, which the JVM may round; 0 for its default
   * @throws EThread if {@code createSuspended} is false outside {@link #create}
   * @throws IllegalArgumentException if the size is negative
   */
  @SuppressWarnings("this-escape")
  protected TThread(boolean createSuspended, long stackSize) {
    this(createSuspended ? Start.SUSPENDED : Start.REQUIRED, stackSize);
  }

  private TThread(Start start, long stackSize) {
    checkArgument(stackSize >= 0, "A stack size must be 0 or more, but was %s", stackSize);
    lifecycle = new Lifecycle(this, stackSize);
    Construction.register(this, start);
  }

  TThread(Thread external) {
    lifecycle = new Lifecycle(this, external);
  }

  /**
   * Constructs a thread and then starts it, unless its constructor called {@code super(true)}. If a
   * constructor starts its thread and then throws, the thread is stopped. If a base class's
   * constructor starts it, {@link #execute} waits for the subclass's to end, or to wait for
   * something, for up to half a second. Delphi: {@code TWorker.Create(...)}.
   *
   * @param <T> the thread's class
   * @param constructor as in {@code () -> new Worker(...)}
   * @return the thread
   * @throws EThread if the supplier returns a thread that it did not construct, or the system
   *     cannot start another thread
   */
  public static <T extends TThread> T create(Supplier<T> constructor) {
    return Construction.create(constructor);
  }

  /**
   * Makes a thread that waits for {@link #start} and frees itself when it ends. Delphi: {@code
   * CreateAnonymousThread}.
   *
   * @param body what it executes
   * @return the thread
   */
  public static TThread createAnonymousThread(Runnable body) {
    return new AnonymousThread(requireNonNull(body, "body"));
  }

  /**
   * Returns the calling thread. One that was not created as a {@code TThread} gets a stand-in,
   * which works as a tag but throws {@link EThread} at any attempt to start, stop, free or wait for
   * it. Delphi: {@code Current}, {@code CurrentThread}.
   *
   * @return the thread or its stand-in
   */
  public static TThread current() {
    Thread thread = Thread.currentThread();
    return thread instanceof Lifecycle.Carrier carrier
        ? carrier.owner
        : ExternalThread.ofCurrentThread();
  }

  // For subclasses

  /**
   * The thread's work, which should return soon after {@link #isTerminated} becomes true. Delphi:
   * {@code Execute}.
   *
   * @throws Exception anything; it is kept as the fatal exception and, unless it is an {@link
   *     org.tthread.sysutils.EAbort}, logged
   */
  protected abstract void execute() throws Exception;

  /**
   * Runs on the thread that called {@link #terminate}: the place to wake a thread that waits. A
   * {@code terminate} from inside it does not run it again. Delphi: {@code TerminatedSet}.
   */
  protected void terminatedSet() {}

  /**
   * Runs on this thread after {@link #execute}, and synchronizes OnTerminate. An override must call
   * this, or OnTerminate does not run. What it throws is logged. Delphi: {@code DoTerminate}.
   */
  protected void doTerminate() {
    lifecycle.onTerminate.fire(this);
  }

  /**
   * Runs once, as the thread begins to be freed: the place for what stands before {@code inherited
   * Destroy}. In {@link #free} it runs on the caller, before {@link #terminate}, and may itself
   * terminate the thread and wait for it. A thread that frees itself runs it after its work, and a
   * {@link TThreadGroup} terminates its threads first. If it throws, the thread is still freed.
   */
  protected void beforeFree() {}

  /**
   * Releases what the thread owns. Runs once, after the thread's work, and only if the thread is
   * freed. Delphi: {@code Destroy}.
   */
  protected void destroy() {}

  // Control

  /**
   * Starts the thread. Delphi: {@code Start}.
   *
   * @throws EThread if it has been started, or the system cannot start it; in the second case it
   *     counts as ended
   */
  public void start() {
    lifecycle.start();
  }

  /** Starts the thread, or ends its {@link #suspend}, or does nothing. Delphi: {@code Resume}. */
  public void resume() {
    lifecycle.resume();
  }

  /**
   * Sleeps until {@link #resume} or {@link #free}. Delphi: {@code Suspend}.
   *
   * @throws EThread on any thread but this one
   */
  public void suspend() {
    lifecycle.suspend();
  }

  /**
   * Asks the thread to stop: sets {@link #isTerminated} and, unless the thread has been freed,
   * calls {@link #terminatedSet}. If it has not been started, it skips {@link #execute}. Delphi:
   * {@code Terminate}.
   */
  public void terminate() {
    lifecycle.terminate();
  }

  /**
   * As {@link #terminate}, and interrupts {@link #execute}, so that blocking calls of the JDK end.
   * The interrupt reaches nothing else, and the exception that it causes is not logged. This
   * library's own waits go on: wake those in {@link #terminatedSet}. If {@code execute} is still
   * running five seconds later, a warning says what it is waiting for. Not in Delphi.
   */
  public void terminateAndInterrupt() {
    lifecycle.terminateAndInterrupt();
  }

  /**
   * Has {@link #terminate} close something that {@link #execute} may be blocked in, such as a
   * socket, which no interrupt ends. A method such as {@code task::cancel} will do as well. Not in
   * Delphi.
   *
   * <p>It is closed once, on another thread, so {@code terminate} does not wait for it. If the
   * thread has been terminated already, it is closed here and now. An {@code IOException} or a
   * cancellation that then escapes {@code execute} is not logged. When {@code execute} ends,
   * whatever has not been closed is forgotten.
   *
   * @param resource what to close
   * @return a guard; closing it withdraws the request, and leaves the resource open
   * @throws EThread if this is a stand-in from {@link #current}
   */
  public Guard closeOnTerminate(AutoCloseable resource) {
    return lifecycle.closeOnTerminate(resource);
  }

  /**
   * Waits for the thread to end. On the main thread it runs every thread's calls meanwhile, but no
   * input and no painting. Delphi: {@code WaitFor}.
   *
   * @return the return value as {@link #execute} left it
   * @throws EDeadlock if the library breaks this wait
   * @throws EThread on this thread itself, or inside its OnTerminate
   */
  public int waitFor() {
    lifecycle.waitFor(Timeouts.FOREVER);
    return lifecycle.exitCode();
  }

  /**
   * As {@link #waitFor()}, for a limited time; a call that is being run is not cut short. Not in
   * Delphi.
   *
   * @param timeoutMs the limit; 0 polls
   * @return {@code SIGNALED} if the thread has ended, else {@code TIMEOUT}
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public TWaitResult waitFor(long timeoutMs) {
    boolean ended = lifecycle.waitFor(Timeouts.toNanos(timeoutMs));
    return ended ? TWaitResult.SIGNALED : TWaitResult.TIMEOUT;
  }

  /**
   * As {@link #waitFor(long)}.
   *
   * @param timeout the limit; zero polls
   * @return {@code SIGNALED} if the thread has ended, else {@code TIMEOUT}
   */
  public TWaitResult waitFor(Duration timeout) {
    return waitFor(Timeouts.toMillis(timeout));
  }

  /**
   * Runs {@link #beforeFree}, terminates the thread, waits for it as {@link #waitFor()} does, drops
   * the queued calls tagged with it, and runs {@link #destroy}. Freeing again does nothing. Delphi:
   * {@code Free}.
   *
   * @throws EDeadlock if the library breaks the wait; {@code destroy} has then not run
   * @throws EThread on this thread itself, or inside its OnTerminate
   */
  public void free() {
    lifecycle.free(false);
  }

  /** The same as {@link #free}. */
  @Override
  public void close() {
    free();
  }

  // Properties

  /**
   * Tells whether the thread has been asked to stop. Delphi: {@code Terminated}.
   *
   * @return whether it has
   */
  public boolean isTerminated() {
    return lifecycle.isTerminated();
  }

  /**
   * Tells whether the calling thread has been asked to stop or, in a task, whether that has been
   * cancelled. Delphi: {@code CheckTerminated}.
   *
   * @return whether it has
   * @throws EThread if it is neither a {@code TThread} nor a pool's
   */
  public static boolean checkTerminated() {
    return Thread.currentThread() instanceof TaskThread worker
        ? worker.isTaskCancelled()
        : current().lifecycle.checkTerminated();
  }

  /**
   * Tells whether the thread has been started. Delphi: {@code Started}.
   *
   * @return whether it has
   */
  public boolean isStarted() {
    return lifecycle.isStarted();
  }

  /**
   * Tells whether {@link #execute} and OnTerminate are over. Delphi: {@code Finished}.
   *
   * @return whether they are
   */
  public boolean isFinished() {
    return lifecycle.isFinished();
  }

  /**
   * Tells whether the thread waits for {@link #start} or {@link #resume}. Delphi: {@code
   * Suspended}.
   *
   * @return whether it does
   */
  public boolean isSuspended() {
    return lifecycle.isSuspended();
  }

  /**
   * Tells whether this is a stand-in from {@link #current}. Delphi: {@code ExternalThread}.
   *
   * @return whether it is
   */
  public boolean isExternalThread() {
    return lifecycle.isExternal();
  }

  /**
   * Returns the value last set. Delphi: {@code ReturnValue}.
   *
   * @return the value, at first 0
   */
  public int getReturnValue() {
    return lifecycle.returnValue;
  }

  /**
   * Sets what {@link #waitFor()} will return. Delphi: {@code ReturnValue}.
   *
   * @param value the value
   */
  public void setReturnValue(int value) {
    lifecycle.returnValue = value;
  }

  /**
   * Tells whether the thread frees itself when it ends. Delphi: {@code FreeOnTerminate}.
   *
   * @return whether it does
   */
  public boolean isFreeOnTerminate() {
    return lifecycle.freeOnTerminate;
  }

  /**
   * Sets whether the thread frees itself when it ends. As in Delphi, that drops the queued calls
   * tagged with it: give those that must run a null tag. Delphi: {@code FreeOnTerminate}.
   *
   * @param value whether it does
   */
  public void setFreeOnTerminate(boolean value) {
    lifecycle.freeOnTerminate = value;
  }

  /**
   * Returns the handler of the thread's end. Delphi: {@code OnTerminate}.
   *
   * @return the handler, or null
   */
  public @Nullable Consumer<TThread> getOnTerminate() {
    return lifecycle.onTerminate.get();
  }

  /**
   * Sets what the main thread runs when this thread ends. What it throws is reported like the
   * exception of a queued call. Set it before the thread starts. Delphi: {@code OnTerminate}.
   *
   * <p>The handler does not run in these cases, of which the first three are logged:
   *
   * <ul>
   *   <li>It is set too late, which it may be as soon as {@link #execute} has ended.
   *   <li>The main thread is gone.
   *   <li>Its call is withdrawn to break a deadlock: see {@link EDeadlock}.
   *   <li>The JVM ends first, as it may while a {@linkplain #isDaemon daemon} runs.
   *   <li>An override of {@link #doTerminate} does not call the inherited method.
   *   <li>The thread never starts.
   * </ul>
   *
   * @param handler receives this thread; null for none
   */
  public void setOnTerminate(@Nullable Consumer<TThread> handler) {
    lifecycle.onTerminate.set(this, handler);
  }

  /**
   * Returns what escaped {@link #execute}. Delphi: {@code FatalException}.
   *
   * @return the exception, or null
   */
  public @Nullable Throwable getFatalException() {
    return lifecycle.fatalException();
  }

  /**
   * Returns an object that is signalled once the thread has ended. Waiting for it runs no calls.
   * Delphi: {@code Handle}.
   *
   * @return the handle
   */
  public Waitable getHandle() {
    return lifecycle.handle();
  }

  /**
   * Returns the id of the Java thread. Delphi: {@code ThreadID}.
   *
   * @return the id
   */
  public long getThreadID() {
    return ThreadIds.of(lifecycle.thread());
  }

  /**
   * Returns the priority. Delphi: {@code Priority}.
   *
   * @return the priority
   */
  public TThreadPriority getPriority() {
    return TThreadPriority.of(lifecycle.thread());
  }

  /**
   * Sets the priority. Delphi: {@code Priority}.
   *
   * @param priority the priority
   */
  @SuppressWarnings("ThreadPriorityCheck")
  public void setPriority(TThreadPriority priority) {
    lifecycle.thread().setPriority(priority.javaPriority);
  }

  /**
   * Returns the name in thread dumps and reports. Not in Delphi.
   *
   * @return the name, at first the class's name and the id
   */
  public String getThreadName() {
    return lifecycle.thread().getName();
  }

  /**
   * Sets the name in thread dumps and reports. Delphi: {@code NameThreadForDebugging(Name,
   * ThreadID)}.
   *
   * @param name the name
   */
  public void setThreadName(String name) {
    lifecycle.thread().setName(name);
  }

  /**
   * Names the calling thread. Delphi: {@code NameThreadForDebugging}.
   *
   * @param name the name
   */
  public static void nameThreadForDebugging(String name) {
    Thread.currentThread().setName(name);
  }

  /**
   * Tells whether the JVM may end while this thread runs. Not in Delphi, where it always may.
   *
   * @return true unless {@link #setDaemon} said otherwise
   */
  public boolean isDaemon() {
    return lifecycle.thread().isDaemon();
  }

  /**
   * Sets whether the JVM may end while this thread runs. Not in Delphi.
   *
   * @param value false to keep the JVM alive
   * @throws EThread if the thread has been started
   */
  public void setDaemon(boolean value) {
    lifecycle.setDaemon(value);
  }

  // Calls on the main thread

  /**
   * As {@link #synchronize(TThread, Runnable)}, tagged with this thread.
   *
   * @param call the call
   */
  public void synchronize(Runnable call) {
    synchronize(this, call);
  }

  /**
   * Has the main thread run a call, and waits for it. On the main thread it runs at once. What the
   * call throws is thrown here: the same object, with this thread's stack added as a suppressed
   * exception. Delphi: {@code Synchronize}.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   * @throws EDeadlock if the library breaks this wait; the call has not run and never will
   */
  public static void synchronize(@Nullable TThread tag, Runnable call) {
    CallSingletons.SENDER.synchronize(tag, call, Timeouts.FOREVER);
  }

  /**
   * The same as {@link #synchronize(TThread, Runnable)}. Delphi: {@code StaticSynchronize}.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   */
  public static void staticSynchronize(@Nullable TThread tag, Runnable call) {
    synchronize(tag, call);
  }

  /**
   * As {@link #synchronize(TThread, Runnable)}, for a call with a result. Not in Delphi.
   *
   * @param <T> the type of the result
   * @param call the call
   * @return what it returned
   */
  @SuppressWarnings("NullAway") // The holder has what the call returned, null only if T allows.
  public static <T extends @Nullable Object> T synchronizeGet(Supplier<T> call) {
    requireNonNull(call, "call");
    AtomicReference<T> result = new AtomicReference<>();
    synchronize(null, () -> result.setPlain(call.get()));
    return result.getPlain();
  }

  /**
   * As {@link #synchronize(TThread, Runnable)}, but gives up if the call has not started in time.
   * One that has started is waited for to its end. Not in Delphi.
   *
   * @param call the call
   * @param timeoutMs the limit; with 0 the call runs only if this is the main thread
   * @return true if the call has run; false if it has not and never will
   * @throws IllegalArgumentException if the timeout is negative and not {@link Waitable#INFINITE}
   */
  public static boolean trySynchronize(Runnable call, long timeoutMs) {
    return CallSingletons.SENDER.synchronize(null, call, Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #trySynchronize(Runnable, long)}.
   *
   * @param call the call
   * @param timeout the limit
   * @return true if the call has run; false if it has not and never will
   */
  public static boolean trySynchronize(Runnable call, Duration timeout) {
    return CallSingletons.SENDER.synchronize(null, call, Timeouts.toNanos(timeout));
  }

  /**
   * As {@link #queue(TThread, Runnable)}, tagged with this thread.
   *
   * @param call the call
   */
  public void queue(Runnable call) {
    queue(this, call);
  }

  /**
   * Has the main thread run a call, without waiting for it. On the main thread it runs at once.
   * What it throws then goes to the caller. What a deferred call throws goes to {@code
   * Application}'s handler. Delphi: {@code Queue}.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   */
  public static void queue(@Nullable TThread tag, Runnable call) {
    CallSingletons.SENDER.queue(tag, call);
  }

  /**
   * As {@link #queue(TThread, Runnable)}, but deferred on the main thread too. Delphi: {@code
   * ForceQueue}.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   */
  public static void forceQueue(@Nullable TThread tag, Runnable call) {
    CallSingletons.SENDER.forceQueue(tag, call);
  }

  /**
   * As {@link #forceQueue(TThread, Runnable)}, but the call joins the list only after a delay. It
   * can be removed meanwhile, and keeps no JVM alive. Delphi: {@code ForceQueue} with a delay.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   * @param delayMs the delay
   * @throws IllegalArgumentException if the delay is negative and not {@link Waitable#INFINITE}
   */
  public static void forceQueue(@Nullable TThread tag, Runnable call, long delayMs) {
    CallSingletons.SENDER.queueAfterDelay(tag, call, Timeouts.toNanos(delayMs));
  }

  /**
   * As {@link #forceQueue(TThread, Runnable, long)}.
   *
   * @param tag the thread that the call is for, or null
   * @param call the call
   * @param delay the delay
   */
  public static void forceQueue(@Nullable TThread tag, Runnable call, Duration delay) {
    CallSingletons.SENDER.queueAfterDelay(tag, call, Timeouts.toNanos(delay));
  }

  /**
   * As {@link #queueLatest(TThread, Object, Runnable)}, tagged with this thread.
   *
   * @param key what the call updates
   * @param call the call
   */
  public void queueLatest(Object key, Runnable call) {
    queueLatest(this, key, call);
  }

  /**
   * As {@link #forceQueue(TThread, Runnable)}, but if a call with the same tag and an equal key is
   * pending, this one takes its place in the list instead. For progress updates. Not in Delphi.
   *
   * @param tag the thread that the call is for, or null
   * @param key what the call updates; its {@code equals} must neither block nor throw
   * @param call the call
   */
  public static void queueLatest(@Nullable TThread tag, Object key, Runnable call) {
    CallSingletons.SENDER.queueLatest(tag, key, call);
  }

  /**
   * Drops the queued calls with a tag. Synchronized calls stay. Delphi: {@code RemoveQueuedEvents}.
   *
   * @param tag the tag; null matches nothing
   */
  public static void removeQueuedEvents(@Nullable TThread tag) {
    if (tag != null) {
      CallSingletons.QUEUE.removeTagged(tag);
    }
  }

  /**
   * Drops the queued calls of one object. Each evaluation of {@code this::method} makes a new one,
   * so keep it in a field. Synchronized calls stay. Delphi: {@code RemoveQueuedEvents}.
   *
   * @param call the very object that was queued
   */
  public static void removeQueuedEvents(Runnable call) {
    CallSingletons.QUEUE.removeCallsOf(requireNonNull(call, "call"));
  }

  // Time and processors

  /**
   * Sleeps for the whole time, even if interrupted. Delphi: {@code Sleep}.
   *
   * @param timeoutMs the time; 0 yields
   * @throws IllegalArgumentException if the time is negative and not {@link Waitable#INFINITE}
   */
  public static void sleep(long timeoutMs) {
    if (timeoutMs == 0) {
      Parker.yieldProcessor();
    } else {
      new EventObject(true, false).await(Timeouts.toNanos(timeoutMs));
    }
  }

  /**
   * As {@link #sleep(long)}.
   *
   * @param timeout the time
   */
  public static void sleep(Duration timeout) {
    sleep(Timeouts.toMillis(timeout));
  }

  /**
   * Sleeps until the time is up or this thread is terminated. Not in Delphi.
   *
   * @param timeoutMs the time
   * @return true if the time is up, false if the thread is terminated
   * @throws IllegalArgumentException if the time is negative and not {@link Waitable#INFINITE}
   */
  public boolean sleepUnlessTerminated(long timeoutMs) {
    return lifecycle.sleepUnlessTerminated(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #sleepUnlessTerminated(long)}.
   *
   * @param timeout the time
   * @return true if the time is up, false if the thread is terminated
   */
  public boolean sleepUnlessTerminated(Duration timeout) {
    return lifecycle.sleepUnlessTerminated(Timeouts.toNanos(timeout));
  }

  /**
   * Offers the processor to another thread. Write {@code TThread.yield()}. Delphi: {@code Yield}.
   */
  @SuppressWarnings("NamedLikeContextualKeyword")
  public static void yield() {
    Parker.yieldProcessor();
  }

  /**
   * Busy-waits. Delphi: {@code SpinWait}.
   *
   * @param iterations how many pause instructions; none if not positive
   */
  public static void spinWait(int iterations) {
    Parker.spin(iterations);
  }

  /**
   * Returns the low 32 bits of {@link #getTickCount64}. It wraps around, so use only the {@code
   * int} difference of two readings. Delphi: {@code GetTickCount}.
   *
   * @return milliseconds
   */
  public static int getTickCount() {
    return (int) getTickCount64();
  }

  /**
   * Reads a clock that never goes back. Delphi: {@code GetTickCount64}.
   *
   * @return milliseconds since some fixed moment
   */
  public static long getTickCount64() {
    return Math.floorDiv(Parker.nanoTime(), 1_000_000);
  }

  /**
   * Returns how many processors the JVM may use. Delphi: {@code ProcessorCount}.
   *
   * @return the number
   */
  public static int getProcessorCount() {
    return Runtime.getRuntime().availableProcessors();
  }

  /**
   * Tells whether the JVM has just one processor. Delphi: {@code IsSingleProcessor}.
   *
   * @return whether it has
   */
  public static boolean isSingleProcessor() {
    return getProcessorCount() == 1;
  }

  @Override
  public String toString() {
    return Names.of(lifecycle.thread());
  }
}
