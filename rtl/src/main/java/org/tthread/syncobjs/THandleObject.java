package org.tthread.syncobjs;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.Handles;
import org.tthread.internal.waiting.MultipleWait;
import org.tthread.internal.waiting.NamedObjects;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;

/**
 * A synchronization object that has a handle. Delphi: {@code THandleObject}.
 *
 * <p>Objects created with the same name are one object, within this JVM only, until the last is
 * freed; the arguments of the first creation stand. A null or empty name is no name.
 */
public abstract class THandleObject extends TSynchroObject {
  private final Waitable handle;

  THandleObject(@Nullable String name, WaitObject fresh) {
    WaitObject object = NamedObjects.open(name, fresh).object();
    if (object == null) {
      throw new ESyncObjectException(
          Names.refusal("create", fresh, "an object of another kind has that name"));
    }
    handle = new Waitable(object) {};
  }

  final WaitObject object() {
    return Handles.objectOf(handle);
  }

  static TWaitResult result(int outcome) {
    return WaitObject.select(
        outcome, TWaitResult.SIGNALED, TWaitResult.TIMEOUT, TWaitResult.ABANDONED);
  }

  /**
   * Takes the first signalled object, or all at one instant. Delphi: {@code WaitForMultiple}.
   *
   * @param objects 1 to 64 distinct objects
   * @param timeoutMs the limit; 0 polls
   * @param all whether to wait for all
   * @param signaled receives the object that ended a wait for any, and else null; may itself be
   *     null
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   * @throws IllegalArgumentException if the list or the timeout is invalid
   * @throws IllegalStateException if an object has been freed
   */
  public static TWaitResult waitForMultiple(
      THandleObject[] objects,
      long timeoutMs,
      boolean all,
      @Nullable AtomicReference<@Nullable THandleObject> signaled) {
    List<THandleObject> listed = List.of(objects);
    List<WaitObject> states = listed.stream().map(THandleObject::object).toList();
    checkArgument(
        !states.isEmpty()
            && states.size() <= MultipleWait.MAX_OBJECTS
            && MultipleWait.isValid(listed.stream().map(each -> each.handle).toList(), all),
        "A wait needs 1 to 64 distinct objects, but got %s",
        listed);
    int outcome = new MultipleWait(states, all).await(Timeouts.toNanos(timeoutMs));
    if (signaled != null) {
      signaled.set(
          all || outcome == WaitObject.TIMEOUT ? null : listed.get(outcome % WaitObject.ABANDONED));
    }
    return result(outcome);
  }

  /**
   * As {@link #waitForMultiple(THandleObject[], long, boolean, AtomicReference)}.
   *
   * @param objects 1 to 64 distinct objects
   * @param timeout the limit; zero polls
   * @param all whether to wait for all
   * @param signaled receives the object that ended a wait for any; may be null
   * @return {@code SIGNALED}, {@code TIMEOUT} or {@code ABANDONED}
   */
  public static TWaitResult waitForMultiple(
      THandleObject[] objects,
      Duration timeout,
      boolean all,
      @Nullable AtomicReference<@Nullable THandleObject> signaled) {
    return waitForMultiple(objects, Timeouts.toMillis(timeout), all, signaled);
  }

  /**
   * Returns the handle, which {@link #free} frees. Delphi: {@code Handle}.
   *
   * @return the handle
   */
  public Waitable getHandle() {
    return handle;
  }

  /**
   * Waits without limit, and takes the object. Delphi: {@code Acquire}.
   *
   * @throws IllegalStateException if it is freed meanwhile, since the caller would have nothing
   */
  @Override
  public void acquire() {
    if (waitFor() == TWaitResult.ABANDONED) {
      // Throws if it was freed. Otherwise a mutex's owner has ended, and the caller now has it.
      Handles.objectOf(handle);
    }
  }

  @Override
  public TWaitResult waitFor(long timeoutMs) {
    return handle.waitFor(timeoutMs);
  }

  /**
   * Makes this unusable and, unless something else has opened it by name, releases the waiters with
   * {@code ABANDONED}. Delphi: {@code Free}.
   */
  @Override
  public void free() {
    handle.free();
  }

  @Override
  public String toString() {
    return handle.toString();
  }
}
