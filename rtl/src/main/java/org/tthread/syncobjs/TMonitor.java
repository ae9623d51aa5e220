package org.tthread.syncobjs;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.locks.AbstractSection;
import org.tthread.internal.locks.ConditionWait;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.waiting.ConditionObject;
import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.EDeadlock;

/**
 * A recursive lock and a condition for any object, by identity. It keeps no object alive, and has
 * nothing to do with {@code synchronized}. Delphi: {@code TMonitor}.
 */
public final class TMonitor {
  private static final Map<Object, Monitor> MONITORS = new MapMaker().weakKeys().makeMap();

  /**
   * Some monitors by their object's hash, which saves half the time of an entry. Racy on purpose.
   */
  private static final @Nullable Monitor[] RECENT = new Monitor[1024];

  private TMonitor() {}

  /**
   * Enters, waiting for as long as it takes. Delphi: {@code Enter}.
   *
   * @param object the object
   * @throws EDeadlock if the library breaks this wait
   */
  public static void enter(Object object) {
    of(object).enter(Timeouts.FOREVER);
  }

  /**
   * Enters, waiting for a limited time. Delphi: {@code Enter(AObject, Timeout)}.
   *
   * @param object the object
   * @param timeoutMs the limit; 0 polls
   * @return whether the thread has entered
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public static boolean enter(Object object, long timeoutMs) {
    return of(object).enter(Timeouts.toNanos(timeoutMs));
  }

  /**
   * As {@link #enter(Object, long)}.
   *
   * @param object the object
   * @param timeout the limit; zero polls
   * @return whether the thread has entered
   */
  public static boolean enter(Object object, Duration timeout) {
    return of(object).enter(Timeouts.toNanos(timeout));
  }

  /**
   * Enters unless another thread is inside. Delphi: {@code TryEnter}.
   *
   * @param object the object
   * @return whether the thread has entered
   */
  public static boolean tryEnter(Object object) {
    return of(object).enter(0);
  }

  /**
   * Undoes one entry. Delphi: {@code Exit}.
   *
   * @param object the object
   * @throws IllegalMonitorStateException if the current thread is not inside
   */
  public static void exit(Object object) {
    of(object).exit();
  }

  /**
   * Gives up every entry, waits for a pulse, and enters as often again. Delphi: {@code Wait}.
   *
   * @param object the lock and the condition
   * @param timeoutMs the limit; 0 polls
   * @return false if the timeout came first
   * @throws IllegalMonitorStateException if the current thread is not inside
   * @throws IllegalArgumentException if the timeout is negative and not {@code INFINITE}
   */
  public static boolean wait(Object object, long timeoutMs) {
    return wait(object, object, timeoutMs);
  }

  /**
   * As {@link #wait(Object, long)}.
   *
   * @param object the lock and the condition
   * @param timeout the limit; zero polls
   * @return false if the timeout came first
   */
  public static boolean wait(Object object, Duration timeout) {
    return wait(object, object, timeout);
  }

  /**
   * As {@link #wait(Object, long)}, with two objects. Delphi: {@code Wait(AObject, ALock,
   * Timeout)}.
   *
   * @param condition the object that will be pulsed
   * @param lock the object that the thread has entered
   * @param timeoutMs the limit; 0 polls
   * @return false if the timeout came first
   */
  public static boolean wait(Object condition, Object lock, long timeoutMs) {
    return ConditionWait.await(of(condition).pulses, of(lock), Timeouts.toNanos(timeoutMs), false)
        != WaitObject.TIMEOUT;
  }

  /**
   * As {@link #wait(Object, Object, long)}.
   *
   * @param condition the object that will be pulsed
   * @param lock the object that the thread has entered
   * @param timeout the limit; zero polls
   * @return false if the timeout came first
   */
  public static boolean wait(Object condition, Object lock, Duration timeout) {
    return wait(condition, lock, Timeouts.toMillis(timeout));
  }

  /**
   * Wakes the longest waiter, if there is one. Needs no lock. Delphi: {@code Pulse}.
   *
   * @param object the condition
   */
  public static void pulse(Object object) {
    of(object).pulses.signal();
  }

  /**
   * Wakes every waiter. Needs no lock. Delphi: {@code PulseAll}.
   *
   * @param object the condition
   */
  public static void pulseAll(Object object) {
    of(object).pulses.signalAll();
  }

  private static Monitor of(Object object) {
    int slot = System.identityHashCode(requireNonNull(object, "object")) & (RECENT.length - 1);
    Monitor recent = RECENT[slot];
    return recent != null && recent.key.refersTo(object) ? recent : lookUp(object, slot);
  }

  private static Monitor lookUp(Object object, int slot) {
    Monitor monitor = MONITORS.get(object);
    if (monitor == null) {
      monitor = MONITORS.computeIfAbsent(object, Monitor::new);
    }
    // A slot is kept while its object lives, or two busy objects would pass its cache line around.
    Monitor recent = RECENT[slot];
    if (recent == null || recent.key.refersTo(null)) {
      VarHandle.releaseFence(); // For the monitor's fields that are not final.
      RECENT[slot] = monitor;
    }
    return monitor;
  }

  /** Refers to its object only weakly, as the map does. */
  @SuppressWarnings("serial")
  private static final class Monitor extends AbstractSection {

    static {
      new Monitor(Monitor.class).rehearse();
    }

    final WeakReference<Object> key;

    final ConditionObject pulses = new ConditionObject();
    private final String type;
    private final int identity;

    Monitor(Object object) {
      super(null);
      key = new WeakReference<>(object);
      type = object.getClass().getName();
      identity = System.identityHashCode(object);
    }

    boolean enter(long nanos) {
      return acquire(nanos, false, true);
    }

    void exit() {
      release();
    }

    @Override
    public String toString() {
      return "TMonitor of " + type + '@' + Integer.toHexString(identity);
    }
  }
}
