package org.tthread.internal.support;

import com.google.common.base.Throwables;
import com.google.common.collect.MapMaker;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The JVM's own id of a thread. {@link Thread#getId} is not final, so it may answer anything. */
public final class ThreadIds {
  private static final MethodType GETTER = MethodType.methodType(long.class);

  /** Final, but only in Java 19 and later. */
  private static final @Nullable MethodHandle THREAD_ID = findThreadId();

  /**
   * For each class, what calls {@code Thread}'s own {@code getId}: {@code TRUE} for a plain call, a
   * handle, or {@code FALSE} if its module forbids that. None of these pins our class loader.
   */
  private static final ClassValue<Object> ACCESS =
      new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
          return accessTo(type);
        }
      };

  private ThreadIds() {}

  /** Returns an id that no other thread has had, and that thread dumps know if it is positive. */
  public static long of(Thread thread) {
    try {
      if (THREAD_ID != null) {
        return (long) THREAD_ID.invokeExact(thread);
      }
      if (thread.getClass() == Thread.class) {
        return thread.getId();
      }
      Object access = ACCESS.get(thread.getClass());
      if (access instanceof MethodHandle handle) {
        return (long) handle.invokeExact(thread);
      }
      return (Boolean) access ? thread.getId() : MadeUp.of(thread);
    } catch (Throwable e) {
      Throwables.throwIfUnchecked(e);
      throw new AssertionError(e);
    }
  }

  /**
   * Whether a thread dump may give this thread another id: before Java 19 it asks {@code getId}.
   */
  public static boolean isDisguised(Thread thread) {
    return THREAD_ID == null && !ACCESS.get(thread.getClass()).equals(true);
  }

  private static @Nullable MethodHandle findThreadId() {
    try {
      return Runtime.version().feature() < 19
          ? null
          : MethodHandles.publicLookup().findVirtual(Thread.class, "threadId", GETTER);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Thread.threadId", e);
    }
  }

  private static Object accessTo(Class<?> type) {
    try {
      // The override nearest to Thread is the one whose super.getId() is the real one.
      Class<?> first = null;
      for (Class<?> each = type.getMethod("getId").getDeclaringClass();
          each != Thread.class;
          each = each.getSuperclass().getMethod("getId").getDeclaringClass()) {
        first = each;
      }
      if (first == null) {
        return true;
      }
      ThreadIds.class.getModule().addReads(first.getModule());
      return MethodHandles.privateLookupIn(first, MethodHandles.lookup())
          .findSpecial(Thread.class, "getId", GETTER, first)
          .asType(GETTER.appendParameterTypes(Thread.class));
    } catch (ReflectiveOperationException | NoClassDefFoundError e) {
      return false;
    }
  }

  /** Negative ids, for threads whose real one is out of reach. */
  private static final class MadeUp {
    private static final AtomicLong LAST = new AtomicLong(-1);
    private static final Map<Thread, Long> IDS = new MapMaker().weakKeys().makeMap();

    static long of(Thread thread) {
      return IDS.computeIfAbsent(thread, key -> LAST.decrementAndGet());
    }
  }
}
