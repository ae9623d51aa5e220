package org.tthread.internal.waiting;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.watchdog.Blocker;

/** Several objects, to be waited for together. */
public final class MultipleWait implements Blocker {

  /** The most objects that a caller may list, as in Win32. */
  public static final int MAX_OBJECTS = 64;

  /** Less than a frame, so that input does not feel late. */
  private static final long POLL_NANOS = 5_000_000;

  private final List<? extends WaitObject> objects;
  private final boolean needsAll;
  private final Thread waiter = Thread.currentThread();

  /** Groups one or more objects, {@linkplain #isValid valid} together, for the current thread. */
  public MultipleWait(List<? extends WaitObject> objects, boolean needsAll) {
    this.objects = objects;
    this.needsAll = needsAll;
  }

  /** Whether no handle is listed twice, nor an object if the wait is for all. */
  public static boolean isValid(List<? extends Handle> handles, boolean needsAll) {
    return handles.stream().map(handle -> needsAll ? handle.object : handle).distinct().count()
        == handles.size();
  }

  /** Takes the first available object, or all at once. Returns the outcome. */
  public int await(long nanos) {
    return await(nanos, null);
  }

  /** As {@link #await(long)}, and runs {@code poll} now and then, which may signal one of them. */
  public int await(long nanos, @Nullable Runnable poll) {
    StackReserve.reserve();
    WaitObject[] array =
        (objects.size() == 1 ? objects : new LinkedHashSet<>(objects)).toArray(new WaitObject[0]);
    int outcome;
    try (Wait wait = new Wait(array.length == 1 ? array[0] : this, nanos).breakable(true)) {
      do {
        if (poll != null) {
          wait.pause();
          poll.run();
        }
        outcome =
            Waiter.await(
                wait,
                array,
                needsAll,
                poll == null ? Timeouts.FOREVER : wait.elapsedNanos() + POLL_NANOS);
      } while (outcome == WaitObject.TIMEOUT && !wait.isOver());
    }
    int index = outcome % WaitObject.ABANDONED;
    return outcome == WaitObject.TIMEOUT
        ? outcome
        : outcome - index + objects.indexOf(array[index]);
  }

  @Override
  public WaitKind kind() {
    WaitKind kind = WaitKind.SIGNAL;
    for (WaitObject object : objects) {
      if (object.kind() != WaitKind.SIGNAL && kind != WaitKind.LOCK) {
        kind = object.kind();
      }
    }
    return kind;
  }

  @Override
  public List<Thread> holders() {
    List<Thread> all = new ArrayList<>();
    for (WaitObject object : objects) {
      List<Thread> holders = object.holders();
      boolean ownMutex = object.kind() == WaitKind.LOCK && holders.contains(waiter);
      if (!holders.isEmpty() && !ownMutex) {
        all.addAll(holders);
      } else if (!needsAll) {
        return List.of();
      }
    }
    return all;
  }

  /** Those that wait for one lock are parked on it, whatever else each of them waits for. */
  @Override
  public Object parkBlocker() {
    for (int i = 0; i < objects.size(); i++) {
      if (objects.get(i).kind() == WaitKind.LOCK) {
        return objects.get(i);
      }
    }
    return this;
  }

  @Override
  public boolean anyHolderSuffices() {
    return !needsAll;
  }

  @Override
  public String holderRole() {
    return "is being waited for";
  }

  @Override
  public void recheck() {
    objects.forEach(WaitObject::recheck);
  }

  @Override
  public boolean needsRecheck() {
    return objects.stream().anyMatch(WaitObject::needsRecheck);
  }

  @Override
  public String toString() {
    return objects.stream()
        .map(Object::toString)
        .collect(Collectors.joining(", ", needsAll ? "all of (" : "any of (", ")"));
  }
}
