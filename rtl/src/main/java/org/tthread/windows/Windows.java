package org.tthread.windows;

import static java.util.Objects.requireNonNull;
import static org.tthread.windows.LastError.fail;
import static org.tthread.windows.LastError.failWithNull;

import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.EventObject;
import org.tthread.internal.waiting.MultipleWait;
import org.tthread.internal.waiting.MutexObject;
import org.tthread.internal.waiting.ProcessExitEvent;
import org.tthread.internal.waiting.SemaphoreObject;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.Waitable;

/**
 * Critical sections, events, mutexes, semaphores and waits, with Win32's names and results. A call
 * that fails changes nothing. Delphi: {@code Winapi.Windows}.
 */
public final class Windows {

  /** The timeout that never ends. Delphi: {@code INFINITE}. */
  public static final long INFINITE = Waitable.INFINITE;

  /** The most handles in one wait. Delphi: {@code MAXIMUM_WAIT_OBJECTS}. */
  public static final int MAXIMUM_WAIT_OBJECTS = MultipleWait.MAX_OBJECTS;

  /** A wait got the first object; add the index for the others. Delphi: {@code WAIT_OBJECT_0}. */
  public static final int WAIT_OBJECT_0 = WaitObject.SIGNALED;

  /**
   * As {@link #WAIT_OBJECT_0}, for an abandoned mutex or an object closed during the wait. Delphi:
   * {@code WAIT_ABANDONED_0}.
   */
  public static final int WAIT_ABANDONED_0 = WaitObject.ABANDONED;

  /** The same as {@link #WAIT_ABANDONED_0}. Delphi: {@code WAIT_ABANDONED}. */
  public static final int WAIT_ABANDONED = WAIT_ABANDONED_0;

  /** The timeout came first. Delphi: {@code WAIT_TIMEOUT}. */
  public static final int WAIT_TIMEOUT = WaitObject.TIMEOUT;

  /** A wait was refused. Delphi: {@code WAIT_FAILED}. */
  public static final int WAIT_FAILED = -1;

  /** The exit code of what has not ended. Delphi: {@code STILL_ACTIVE}. */
  public static final int STILL_ACTIVE = 259;

  /** No error. Delphi: {@code ERROR_SUCCESS}. */
  public static final int ERROR_SUCCESS = 0;

  /** The receiver belongs to another thread. Delphi: {@code ERROR_ACCESS_DENIED}. */
  public static final int ERROR_ACCESS_DENIED = 5;

  /**
   * A handle is null, closed or of the wrong kind, or a name belongs to another kind. Delphi:
   * {@code ERROR_INVALID_HANDLE}.
   */
  public static final int ERROR_INVALID_HANDLE = 6;

  /**
   * A count is out of range, a handle is listed twice, or there is no such timer. Delphi: {@code
   * ERROR_INVALID_PARAMETER}.
   */
  public static final int ERROR_INVALID_PARAMETER = 87;

  /**
   * The call succeeded, by opening an object of that name. Delphi: {@code ERROR_ALREADY_EXISTS}.
   */
  public static final int ERROR_ALREADY_EXISTS = 183;

  /** The thread does not own the mutex. Delphi: {@code ERROR_NOT_OWNER}. */
  public static final int ERROR_NOT_OWNER = 288;

  /** The semaphore would pass its maximum. Delphi: {@code ERROR_TOO_MANY_POSTS}. */
  public static final int ERROR_TOO_MANY_POSTS = 298;

  /**
   * The receiver is null or deallocated, or its thread has ended. Delphi: {@code
   * ERROR_INVALID_WINDOW_HANDLE}.
   */
  public static final int ERROR_INVALID_WINDOW_HANDLE = 1400;

  /**
   * No running thread with a message queue has that id. Delphi: {@code ERROR_INVALID_THREAD_ID}.
   */
  public static final int ERROR_INVALID_THREAD_ID = 1444;

  /** A sent message was not answered in time. Delphi: {@code ERROR_TIMEOUT}. */
  public static final int ERROR_TIMEOUT = 1460;

  /** 10,000 posted messages are waiting already. Delphi: {@code ERROR_NOT_ENOUGH_QUOTA}. */
  public static final int ERROR_NOT_ENOUGH_QUOTA = 1816;

  private Windows() {}

  /**
   * Returns why this thread's last failed call failed. Delphi: {@code GetLastError}.
   *
   * @return the code
   */
  public static int getLastError() {
    return LastError.get();
  }

  /**
   * Sets this thread's last error. Delphi: {@code SetLastError}.
   *
   * @param code the code
   */
  public static void setLastError(int code) {
    LastError.set(code);
  }

  /**
   * Returns the id of the Java thread. Delphi: {@code GetCurrentThreadId}.
   *
   * @return the id
   */
  public static long getCurrentThreadId() {
    return ThreadIds.of(Thread.currentThread());
  }

  /**
   * Makes a section. Delphi: {@code InitializeCriticalSection}.
   *
   * @return the section
   */
  public static CriticalSection initializeCriticalSection() {
    return new CriticalSection();
  }

  /**
   * The same as {@link #initializeCriticalSection}. Free Pascal: {@code InitCriticalSection}.
   *
   * @return the section
   */
  public static CriticalSection initCriticalSection() {
    return initializeCriticalSection();
  }

  /**
   * The same as {@link #deleteCriticalSection}. Free Pascal: {@code DoneCriticalSection}.
   *
   * @param section the section
   */
  public static void doneCriticalSection(CriticalSection section) {
    deleteCriticalSection(section);
  }

  /**
   * Makes a section. Delphi: {@code InitializeCriticalSectionAndSpinCount}.
   *
   * @param spinCount as for {@link CriticalSection#setSpinCount}
   * @return the section
   */
  public static CriticalSection initializeCriticalSectionAndSpinCount(int spinCount) {
    return new CriticalSection(spinCount);
  }

  /**
   * As {@link CriticalSection#setSpinCount}. Delphi: {@code SetCriticalSectionSpinCount}.
   *
   * @param section the section
   * @param spinCount the count
   * @return the previous count
   */
  public static int setCriticalSectionSpinCount(CriticalSection section, int spinCount) {
    return section.setSpinCount(spinCount);
  }

  /**
   * As {@link CriticalSection#enter}. Delphi: {@code EnterCriticalSection}.
   *
   * @param section the section
   */
  public static void enterCriticalSection(CriticalSection section) {
    section.enter();
  }

  /**
   * As {@link CriticalSection#tryEnter()}. Delphi: {@code TryEnterCriticalSection}.
   *
   * @param section the section
   * @return whether the thread has entered
   */
  public static boolean tryEnterCriticalSection(CriticalSection section) {
    return section.tryEnter();
  }

  /**
   * As {@link CriticalSection#leave}. Delphi: {@code LeaveCriticalSection}.
   *
   * @param section the section
   * @throws IllegalMonitorStateException if the current thread is not inside
   */
  public static void leaveCriticalSection(CriticalSection section) {
    section.leave();
  }

  /**
   * As {@link CriticalSection#free}. Delphi: {@code DeleteCriticalSection}.
   *
   * @param section the section
   * @throws IllegalStateException if a thread is inside
   */
  public static void deleteCriticalSection(CriticalSection section) {
    section.free();
  }

  /**
   * Makes an event. Delphi: {@code CreateEvent}.
   *
   * @param manualReset whether it stays set until reset
   * @param initialState whether it starts set
   * @return the handle
   */
  public static Waitable createEvent(boolean manualReset, boolean initialState) {
    return requireNonNull(createEvent(manualReset, initialState, null));
  }

  /**
   * Makes or opens an event. Delphi: {@code CreateEvent}.
   *
   * @param manualReset whether it stays set until reset
   * @param initialState whether it starts set
   * @param name shares the object within this JVM; null or empty for none
   * @return the handle, with {@link #ERROR_ALREADY_EXISTS} if the object is not new; or null
   */
  public static @Nullable Waitable createEvent(
      boolean manualReset, boolean initialState, @Nullable String name) {
    return HandleCalls.create(name, new EventObject(manualReset, initialState));
  }

  /**
   * As {@link org.tthread.kernel.Event#set}. Delphi: {@code SetEvent}.
   *
   * @param handle an event
   * @return false on failure
   */
  public static boolean setEvent(@Nullable Waitable handle) {
    return HandleCalls.onEvent(handle, EventObject::set);
  }

  /**
   * As {@link org.tthread.kernel.Event#reset}. Delphi: {@code ResetEvent}.
   *
   * @param handle an event
   * @return false on failure
   */
  public static boolean resetEvent(@Nullable Waitable handle) {
    return HandleCalls.onEvent(handle, EventObject::reset);
  }

  /**
   * As {@link org.tthread.kernel.Event#pulse}. Delphi: {@code PulseEvent}.
   *
   * @param handle an event
   * @return false on failure
   */
  public static boolean pulseEvent(@Nullable Waitable handle) {
    return HandleCalls.onEvent(handle, EventObject::pulse);
  }

  /**
   * Makes a recursive mutex. Delphi: {@code CreateMutex}.
   *
   * @param initialOwner whether this thread owns it
   * @return the handle
   */
  public static Waitable createMutex(boolean initialOwner) {
    return requireNonNull(createMutex(initialOwner, null));
  }

  /**
   * Makes or opens a mutex. Delphi: {@code CreateMutex}.
   *
   * @param initialOwner whether this thread owns it, if it is new
   * @param name shares the object within this JVM; null or empty for none
   * @return the handle, with {@link #ERROR_ALREADY_EXISTS} if the object is not new; or null
   */
  public static @Nullable Waitable createMutex(boolean initialOwner, @Nullable String name) {
    return HandleCalls.create(name, new MutexObject(initialOwner));
  }

  /**
   * Gives up one hold. Delphi: {@code ReleaseMutex}.
   *
   * @param handle a mutex that this thread owns
   * @return false on failure
   */
  public static boolean releaseMutex(@Nullable Waitable handle) {
    MutexObject mutex = HandleCalls.resolve(handle, MutexObject.class);
    return mutex != null && (mutex.release() || fail(ERROR_NOT_OWNER, false));
  }

  /**
   * Makes a semaphore. Delphi: {@code CreateSemaphore}.
   *
   * @param initialCount from 0 to the maximum
   * @param maximumCount at least 1
   * @return the handle, or null
   */
  public static @Nullable Waitable createSemaphore(int initialCount, int maximumCount) {
    return createSemaphore(initialCount, maximumCount, null);
  }

  /**
   * Makes or opens a semaphore. Delphi: {@code CreateSemaphore}.
   *
   * @param initialCount from 0 to the maximum
   * @param maximumCount at least 1
   * @param name shares the object within this JVM; null or empty for none
   * @return the handle, with {@link #ERROR_ALREADY_EXISTS} if the object is not new; or null
   */
  public static @Nullable Waitable createSemaphore(
      int initialCount, int maximumCount, @Nullable String name) {
    return SemaphoreObject.isValid(initialCount, maximumCount)
        ? HandleCalls.create(name, new SemaphoreObject(initialCount, maximumCount))
        : failWithNull(ERROR_INVALID_PARAMETER);
  }

  /**
   * Adds to the count. Delphi: {@code ReleaseSemaphore}.
   *
   * @param handle a semaphore
   * @param count a positive amount
   * @return the previous count, or -1 on failure
   */
  public static int releaseSemaphore(@Nullable Waitable handle, int count) {
    SemaphoreObject semaphore = HandleCalls.resolve(handle, SemaphoreObject.class);
    if (semaphore == null) {
      return -1;
    }
    if (count <= 0) {
      return fail(ERROR_INVALID_PARAMETER, -1);
    }
    int previous = semaphore.release(count);
    return previous < 0 ? fail(ERROR_TOO_MANY_POSTS, -1) : previous;
  }

  /**
   * Closes a handle. Closing the last one to an object releases its waiters as abandoned, but does
   * nothing to a thread or a process. Delphi: {@code CloseHandle}.
   *
   * @param handle an event, mutex, semaphore, thread or process
   * @return false on failure
   */
  public static boolean closeHandle(@Nullable Waitable handle) {
    return HandleCalls.close(handle);
  }

  /**
   * Returns a handle that is signalled once a process has ended. No thread waits for that on the
   * library's behalf. Delphi: {@code OpenProcess}, {@code TProcessInformation.hProcess}.
   *
   * @param process the process
   * @return a new handle; closing it leaves the process running
   */
  public static Waitable openProcess(Process process) {
    return new Waitable(new ProcessExitEvent(requireNonNull(process, "process"))) {};
  }

  /**
   * Returns a process's exit code. Delphi: {@code GetExitCodeProcess}.
   *
   * @param handle from {@link #openProcess}
   * @return the code, or {@link #STILL_ACTIVE}; empty on failure
   */
  public static OptionalInt getExitCodeProcess(@Nullable Waitable handle) {
    return HandleCalls.exitCode(handle, true);
  }

  /**
   * Returns the return value with which a thread has ended. Delphi: {@code GetExitCodeThread}.
   *
   * @param handle a thread's handle
   * @return the value, or {@link #STILL_ACTIVE}; empty on failure
   */
  public static OptionalInt getExitCodeThread(@Nullable Waitable handle) {
    return HandleCalls.exitCode(handle, false);
  }

  /**
   * Waits for an object and takes it. On the main thread it runs no calls. Delphi: {@code
   * WaitForSingleObject}.
   *
   * @param handle the object
   * @param timeoutMs the limit; 0 polls
   * @return {@link #WAIT_OBJECT_0} or {@link #WAIT_ABANDONED_0} plus an index, {@link
   *     #WAIT_TIMEOUT} or {@link #WAIT_FAILED}
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   * @throws EDeadlock if the library breaks this wait, which it can only for a mutex or a thread,
   *     and with no timeout
   */
  public static int waitForSingleObject(@Nullable Waitable handle, long timeoutMs) {
    return waitForMultipleObjects(new Waitable[] {handle}, false, timeoutMs);
  }

  /**
   * As {@link #waitForSingleObject(Waitable, long)}. Delphi: {@code WaitForSingleObject}.
   *
   * @param handle the object
   * @param timeout the limit; zero polls
   * @return the outcome
   */
  public static int waitForSingleObject(@Nullable Waitable handle, Duration timeout) {
    return waitForSingleObject(handle, Timeouts.toMillis(timeout));
  }

  /**
   * Waits for any or all of several objects. On the main thread it runs no calls. Delphi: {@code
   * WaitForMultipleObjects}.
   *
   * @param handles 1 to 64 distinct handles, to distinct objects if the wait is for all
   * @param waitAll whether to take all at one instant, rather than the first that is signalled
   * @param timeoutMs the limit; 0 polls
   * @return {@link #WAIT_OBJECT_0} or {@link #WAIT_ABANDONED_0} plus an index, {@link
   *     #WAIT_TIMEOUT} or {@link #WAIT_FAILED}
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   * @throws EDeadlock if the library breaks this wait, which it can only for a mutex or a thread,
   *     and with no timeout
   */
  public static int waitForMultipleObjects(
      @Nullable Waitable @Nullable [] handles, boolean waitAll, long timeoutMs) {
    long nanos = Timeouts.toNanos(timeoutMs);
    List<WaitObject> objects = HandleCalls.resolveAll(handles, waitAll, 1, MAXIMUM_WAIT_OBJECTS);
    return objects == null ? WAIT_FAILED : new MultipleWait(objects, waitAll).await(nanos);
  }

  /**
   * As {@link #waitForMultipleObjects(Waitable[], boolean, long)}. Delphi: {@code
   * WaitForMultipleObjects}.
   *
   * @param handles 1 to 64 distinct handles, to distinct objects if the wait is for all
   * @param waitAll whether to take all at one instant, rather than the first that is signalled
   * @param timeout the limit; zero polls
   * @return the outcome
   */
  public static int waitForMultipleObjects(
      @Nullable Waitable @Nullable [] handles, boolean waitAll, Duration timeout) {
    return waitForMultipleObjects(handles, waitAll, Timeouts.toMillis(timeout));
  }

  /**
   * Waits for objects or for a message, and handles none. A posted message counts only if it came
   * after the thread last looked at its queue. On the main thread a pending synchronized or queued
   * call counts as a posted message, except in a wait for all; on the event dispatch thread Swing's
   * pending events count too, so that a loop around this and {@code Application.processMessages}
   * keeps the window alive. Delphi: {@code MsgWaitForMultipleObjects}.
   *
   * @param handles up to 63 distinct handles, or null
   * @param waitAll whether to wait for all of them and a message too
   * @param timeoutMs the limit; 0 polls
   * @param wakeMask the {@code QS_} flags of {@link Messages}
   * @return as for {@link #waitForMultipleObjects(Waitable[], boolean, long)}; a message has the
   *     index after the last handle
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}, or the
   *     mask has a bit that Win32 does not define
   */
  public static int msgWaitForMultipleObjects(
      @Nullable Waitable @Nullable [] handles, boolean waitAll, long timeoutMs, int wakeMask) {
    long nanos = Timeouts.toNanos(timeoutMs);
    List<WaitObject> objects =
        HandleCalls.resolveAll(handles, waitAll, 0, MAXIMUM_WAIT_OBJECTS - 1);
    return objects == null ? WAIT_FAILED : MessageLoop.await(objects, waitAll, nanos, wakeMask);
  }

  /**
   * As {@link #msgWaitForMultipleObjects(Waitable[], boolean, long, int)}. Delphi: {@code
   * MsgWaitForMultipleObjects}.
   *
   * @param handles up to 63 distinct handles, or null
   * @param waitAll whether to wait for all of them and a message too
   * @param timeout the limit; zero polls
   * @param wakeMask the {@code QS_} flags of {@link Messages}
   * @return the outcome
   */
  public static int msgWaitForMultipleObjects(
      @Nullable Waitable @Nullable [] handles, boolean waitAll, Duration timeout, int wakeMask) {
    return msgWaitForMultipleObjects(handles, waitAll, Timeouts.toMillis(timeout), wakeMask);
  }
}
