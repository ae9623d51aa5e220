package org.tthread.syncobjs;

import static com.google.common.base.Preconditions.checkArgument;

import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.waiting.SemaphoreObject;

/** A count that each wait takes one from. Delphi: {@code TSemaphore}. */
public class TSemaphore extends THandleObject {

  /** Creates a semaphore whose count and maximum are 1. Delphi: {@code Create}. */
  public TSemaphore() {
    this(1, 1);
  }

  /**
   * Creates a semaphore. Delphi: {@code Create(nil, InitialCount, MaximumCount, '')}.
   *
   * @param initialCount from 0 to the maximum
   * @param maximumCount at least 1
   * @throws IllegalArgumentException if a count is out of range
   */
  public TSemaphore(int initialCount, int maximumCount) {
    this(initialCount, maximumCount, null);
  }

  /**
   * Creates or opens a named semaphore. Delphi: {@code Create(nil, InitialCount, MaximumCount,
   * Name)}.
   *
   * @param initialCount from 0 to the maximum
   * @param maximumCount at least 1
   * @param name as for {@link THandleObject}
   * @throws ESyncObjectException if an object of another kind has the name
   * @throws IllegalArgumentException if a count is out of range
   */
  public TSemaphore(int initialCount, int maximumCount, @Nullable String name) {
    super(name, checked(initialCount, maximumCount));
  }

  private static SemaphoreObject checked(int initialCount, int maximumCount) {
    checkArgument(
        SemaphoreObject.isValid(initialCount, maximumCount),
        "A semaphore needs a positive maximum and a count from 0 to that, but got %s of %s",
        initialCount,
        maximumCount);
    return new SemaphoreObject(initialCount, maximumCount);
  }

  /**
   * Adds one to the count. Delphi: {@code Release}.
   *
   * @throws ESyncObjectException if the count is at its maximum
   */
  @Override
  public void release() {
    release(1);
  }

  /**
   * Adds to the count. Delphi: {@code Release(AReleaseCount)}.
   *
   * @param count how much
   * @return the previous count
   * @throws ESyncObjectException if that would pass the maximum
   * @throws IllegalArgumentException if the amount is not positive
   */
  public int release(int count) {
    checkArgument(count > 0, "A release count must be positive, but was %s", count);
    int previous = semaphore().release(count);
    if (previous < 0) {
      throw new ESyncObjectException(
          Names.refusal("release", this, count + " more would pass its maximum"));
    }
    return previous;
  }

  final SemaphoreObject semaphore() {
    return (SemaphoreObject) object();
  }
}
