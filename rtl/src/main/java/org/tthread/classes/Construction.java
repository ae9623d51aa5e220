package org.tthread.classes;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One {@link TThread#create} in progress: the stand-in for Delphi's AfterConstruction. */
final class Construction {
  /** What a constructor asked for. */
  enum Start {
    /** {@code super()}: start if made by {@code create}. */
    IF_CREATED,
    /** {@code super(false)}: start, which only {@code create} can do. */
    REQUIRED,
    /** {@code super(true)}. */
    SUSPENDED
  }

  private record Made(TThread thread, Start start, boolean isComplete) {}

  private static final ThreadLocal<@Nullable Construction> CURRENT = new ThreadLocal<>();

  /** A constructor may make other threads too; which is the result shows only at the end. */
  private final List<Made> made = new ArrayList<>();

  private Construction() {}

  static <T extends TThread> T create(Supplier<T> constructor) {
    Construction outer = CURRENT.get();
    Construction construction = new Construction();
    CURRENT.set(construction);
    T thread;
    try {
      thread = requireNonNull(constructor.get(), "The supplier for TThread.create returned null");
    } catch (Throwable e) {
      construction.abandon(e);
      throw e;
    } finally {
      CURRENT.set(outer);
      construction.made.forEach(each -> each.thread().lifecycle.constructorEnded());
    }
    if (construction.finish(thread) != Start.SUSPENDED) {
      thread.lifecycle.startIfNew();
    }
    if (outer != null) {
      outer.made.add(new Made(thread, Start.SUSPENDED, true));
    }
    return thread;
  }

  /** Notes a thread whose constructor is running. */
  static void register(TThread thread, Start start) {
    Construction construction = CURRENT.get();
    if (construction != null) {
      construction.made.add(new Made(thread, start, false));
    } else if (start == Start.REQUIRED) {
      throw bareNew(thread);
    }
  }

  /** Whether the current thread is inside a {@code create} that has made this thread. */
  static boolean isMaking(TThread thread) {
    Construction construction = CURRENT.get();
    return construction != null
        && construction.made.stream()
            .anyMatch(each -> each.thread() == thread && !each.isComplete());
  }

  /** Stops the threads whose own constructors have thrown, since nobody else can. */
  private void abandon(Throwable failure) {
    List<Made> unfinished = made.stream().filter(each -> !each.isComplete()).toList();
    for (Made each : unfinished) {
      // With only one there is no doubt, whatever the exception's stack says.
      if (unfinished.size() == 1
          || EarlyStart.isInConstructor(
              List.of(failure.getStackTrace()), each.thread().getClass())) {
        each.thread().lifecycle.abandon(failure);
      }
    }
  }

  private Start finish(TThread result) {
    Start start = null;
    for (Made each : made) {
      if (each.thread() == result) {
        start = each.start();
      } else if (each.start() == Start.REQUIRED) {
        throw bareNew(each.thread());
      }
    }
    if (start == null) {
      throw new EThread(
          "The supplier for TThread.create must construct the thread that it returns");
    }
    return start;
  }

  private static EThread bareNew(TThread thread) {
    String type = Lifecycle.typeName(thread);
    return new EThread(
        "A bare new cannot start a thread, as super(false) asks. Write TThread.create(() -> new "
            + type
            + "(...)), or call super(true) and then start()");
  }
}
