package org.tthread.internal.waiting;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.tthread.internal.support.Headroom;

/** Several objects, to be waited for together. */
public final class WaitGroup implements Blocker {

  /** The most objects that a caller may list, as in Win32. */
  public static final int MAX_OBJECTS = 64;

  private final List<? extends WaitObject> objects;
  private final boolean needsAll;
  private final Thread waiter = Thread.currentThread();

  /** Groups one or more {@linkplain #areDistinct distinct} objects for the current thread. */
  public WaitGroup(List<? extends WaitObject> objects, boolean needsAll) {
    this.objects = objects;
    this.needsAll = needsAll;
  }

  /** Whether no object is listed twice. */
  public static boolean areDistinct(List<WaitObject> objects) {
    return new HashSet<>(objects).size() == objects.size();
  }

  /** Takes the first available object, or all at once. Returns the outcome. */
  public int await(long nanos) {
    Headroom.reserve();
    WaitObject[] array = objects.toArray(new WaitObject[0]);
    try (Wait wait = new Wait(array.length == 1 ? array[0] : this, nanos).breakable(true)) {
      return needsAll ? Waiter.awaitAll(wait, array) : Waiter.awaitAny(wait, array);
    }
  }

  @Override
  public Kind kind() {
    Kind kind = Kind.SIGNAL;
    for (WaitObject object : objects) {
      if (object.kind() != Kind.SIGNAL && kind != Kind.LOCK) {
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
      boolean ownMutex = object.kind() == Kind.LOCK && holders.contains(waiter);
      if (!holders.isEmpty() && !ownMutex) {
        all.addAll(holders);
      } else if (!needsAll) {
        return List.of();
      }
    }
    return all;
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
