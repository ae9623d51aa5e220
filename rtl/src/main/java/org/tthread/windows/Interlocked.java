package org.tthread.windows;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.syncobjs.TInterlocked;

/**
 * Win32's atomic operations, on the JDK's atomic classes. Delphi: the {@code Interlocked} calls of
 * {@code Winapi.Windows}.
 */
public final class Interlocked {
  private Interlocked() {}

  /**
   * Adds one. Delphi: {@code InterlockedIncrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static int interlockedIncrement(AtomicInteger target) {
    return target.incrementAndGet();
  }

  /**
   * Subtracts one. Delphi: {@code InterlockedDecrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static int interlockedDecrement(AtomicInteger target) {
    return target.decrementAndGet();
  }

  /**
   * Stores a value. Delphi: {@code InterlockedExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static int interlockedExchange(AtomicInteger target, int value) {
    return target.getAndSet(value);
  }

  /**
   * Adds. Delphi: {@code InterlockedExchangeAdd}.
   *
   * @param target the variable
   * @param value how much
   * @return the old value
   */
  public static int interlockedExchangeAdd(AtomicInteger target, int value) {
    return target.getAndAdd(value);
  }

  /**
   * Stores a value if the old one is the comparand. Delphi: {@code InterlockedCompareExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value
   */
  public static int interlockedCompareExchange(AtomicInteger target, int value, int comparand) {
    return TInterlocked.compareExchange(target, value, comparand);
  }

  /**
   * Adds one. Delphi: {@code InterlockedIncrement64}.
   *
   * @param target the variable
   * @return the new value
   */
  public static long interlockedIncrement64(AtomicLong target) {
    return target.incrementAndGet();
  }

  /**
   * Subtracts one. Delphi: {@code InterlockedDecrement64}.
   *
   * @param target the variable
   * @return the new value
   */
  public static long interlockedDecrement64(AtomicLong target) {
    return target.decrementAndGet();
  }

  /**
   * Stores a value. Delphi: {@code InterlockedExchange64}.
   *
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static long interlockedExchange64(AtomicLong target, long value) {
    return target.getAndSet(value);
  }

  /**
   * Adds. Delphi: {@code InterlockedExchangeAdd64}.
   *
   * @param target the variable
   * @param value how much
   * @return the old value
   */
  public static long interlockedExchangeAdd64(AtomicLong target, long value) {
    return target.getAndAdd(value);
  }

  /**
   * Stores a value if the old one is the comparand. Delphi: {@code InterlockedCompareExchange64}.
   *
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value
   */
  public static long interlockedCompareExchange64(AtomicLong target, long value, long comparand) {
    return TInterlocked.compareExchange(target, value, comparand);
  }

  /**
   * Stores a reference. Delphi: {@code InterlockedExchangePointer}.
   *
   * @param <T> its type
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static <T extends @Nullable Object> T interlockedExchangePointer(
      AtomicReference<T> target, T value) {
    return target.getAndSet(value);
  }

  /**
   * Stores a reference if the old one is the comparand. Delphi: {@code
   * InterlockedCompareExchangePointer}.
   *
   * @param <T> its type
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value
   */
  public static <T extends @Nullable Object> T interlockedCompareExchangePointer(
      AtomicReference<T> target, T value, T comparand) {
    return TInterlocked.compareExchange(target, value, comparand);
  }
}
