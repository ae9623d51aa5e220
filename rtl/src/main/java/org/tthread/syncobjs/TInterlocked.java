package org.tthread.syncobjs;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Atomic operations with Delphi's names, results and order of arguments, on the JDK's atomic
 * classes. Mind that {@code compareExchange} takes the new value first, the reverse of Java.
 * Delphi: {@code TInterlocked}.
 */
public final class TInterlocked {
  private TInterlocked() {}

  /**
   * Adds one. Delphi: {@code Increment}, {@code AtomicIncrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static int increment(AtomicInteger target) {
    return target.incrementAndGet();
  }

  /**
   * Adds one. Delphi: {@code Increment}, {@code AtomicIncrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static long increment(AtomicLong target) {
    return target.incrementAndGet();
  }

  /**
   * Subtracts one. Delphi: {@code Decrement}, {@code AtomicDecrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static int decrement(AtomicInteger target) {
    return target.decrementAndGet();
  }

  /**
   * Subtracts one. Delphi: {@code Decrement}, {@code AtomicDecrement}.
   *
   * @param target the variable
   * @return the new value
   */
  public static long decrement(AtomicLong target) {
    return target.decrementAndGet();
  }

  /**
   * Adds. Delphi: {@code Add}.
   *
   * @param target the variable
   * @param increment how much
   * @return the new value
   */
  public static int add(AtomicInteger target, int increment) {
    return target.addAndGet(increment);
  }

  /**
   * Adds. Delphi: {@code Add}.
   *
   * @param target the variable
   * @param increment how much
   * @return the new value
   */
  public static long add(AtomicLong target, long increment) {
    return target.addAndGet(increment);
  }

  /**
   * Stores a value. Delphi: {@code Exchange}, {@code AtomicExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static int exchange(AtomicInteger target, int value) {
    return target.getAndSet(value);
  }

  /**
   * Stores a value. Delphi: {@code Exchange}, {@code AtomicExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static long exchange(AtomicLong target, long value) {
    return target.getAndSet(value);
  }

  /**
   * Stores a value. Delphi: {@code Exchange}, {@code AtomicExchange}.
   *
   * @param <T> the type of the value
   * @param target the variable
   * @param value the new value
   * @return the old value
   */
  public static <T extends @Nullable Object> T exchange(AtomicReference<T> target, T value) {
    return target.getAndSet(value);
  }

  /**
   * Stores a value if the old one is the comparand. Delphi: {@code CompareExchange}, {@code
   * AtomicCmpExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value, whether or not it was replaced
   */
  public static int compareExchange(AtomicInteger target, int value, int comparand) {
    return target.compareAndExchange(comparand, value);
  }

  /**
   * Stores a value if the old one is the comparand. Delphi: {@code CompareExchange}, {@code
   * AtomicCmpExchange}.
   *
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value, whether or not it was replaced
   */
  public static long compareExchange(AtomicLong target, long value, long comparand) {
    return target.compareAndExchange(comparand, value);
  }

  /**
   * Stores a value if the old one is the comparand. Delphi: {@code CompareExchange}, {@code
   * AtomicCmpExchange}.
   *
   * @param <T> the type of the value
   * @param target the variable
   * @param value the new value
   * @param comparand the value expected
   * @return the old value, whether or not it was replaced
   */
  public static <T extends @Nullable Object> T compareExchange(
      AtomicReference<T> target, T value, T comparand) {
    return target.compareAndExchange(comparand, value);
  }

  /**
   * Reads all 64 bits at once. Delphi: {@code Read}.
   *
   * @param target the variable
   * @return the value
   */
  public static long read(AtomicLong target) {
    return target.get();
  }

  /**
   * Sets a bit. Delphi: {@code BitTestAndSet}.
   *
   * @param target the variable
   * @param bitOffset 0 to 31
   * @return whether it was set
   * @throws IllegalArgumentException if the offset is out of range
   */
  public static boolean bitTestAndSet(AtomicInteger target, int bitOffset) {
    int mask = mask(bitOffset);
    return (target.getAndUpdate(old -> old | mask) & mask) != 0;
  }

  /**
   * Clears a bit. Delphi: {@code BitTestAndClear}.
   *
   * @param target the variable
   * @param bitOffset 0 to 31
   * @return whether it was set
   * @throws IllegalArgumentException if the offset is out of range
   */
  public static boolean bitTestAndClear(AtomicInteger target, int bitOffset) {
    int mask = mask(bitOffset);
    return (target.getAndUpdate(old -> old & ~mask) & mask) != 0;
  }

  private static int mask(int bitOffset) {
    checkArgument(
        bitOffset >= 0 && bitOffset < Integer.SIZE,
        "A bit offset must be 0 to 31, but was %s",
        bitOffset);
    return 1 << bitOffset;
  }
}
