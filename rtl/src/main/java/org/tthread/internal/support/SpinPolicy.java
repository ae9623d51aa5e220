package org.tthread.internal.support;

import java.util.function.BooleanSupplier;

/**
 * Stays awake a moment for something that is about to happen, to save a sleep and a wake-up, for as
 * long as that pays. One instance learns for one place where threads wait.
 */
public final class SpinPolicy {
  /*
   * While a processor is to spare, yielding is best: it costs nothing, and lets the other thread
   * have this processor if it needs it. Beside a busy thread a yield gives away a whole time slice.
   * Then only spinning is left, which helps if the other thread is running elsewhere, and is sheer
   * loss if not. Nothing tells which is the case but trying, so each has an account of what it has
   * saved and lost. An overdrawn account closes for a multiple of its loss, which bounds the share
   * of time that is wasted, and then opens with credit for another try, which is the way back.
   *
   * Yielding has one account, since load is the machine's. On one processor nothing spins. A
   * virtual thread never yields: that would put it behind every other, and says nothing about the
   * machine.
   */

  /** What spinning needs of the machine. A test overrides it. */
  static class Machine {
    long nanoTime() {
      return Parker.nanoTime();
    }

    /** Pauses for some nanoseconds. Returns false if spinning cannot help. */
    boolean spin() {
      Parker.spin(1);
      return Parker.MULTIPROCESSOR;
    }

    /** Offers the processor to another thread. Returns false if this thread may not. */
    boolean tryYield() {
      if (Parker.isVirtual(Thread.currentThread())) {
        return false;
      }
      Parker.yieldProcessor();
      return true;
    }
  }

  /** Longer than a wake-up takes, so that a pair that has fallen asleep finds its rhythm again. */
  private static final long LONGEST_NANOS = 50_000;

  /** What a sleep and a wake-up cost on a busy machine: half of what invokeAndWait takes there. */
  private static final long SAVING_NANOS = 25_000;

  /** A yield that took this long has waited out another thread's time slice. */
  private static final long SLOW_YIELD_NANOS = 500_000;

  /** Yielding need not reach a thread of lower priority, so {@link #backOff} sleeps in the end. */
  private static final int BRIEF_ATTEMPTS = 256;

  private static final long BRIEF_NAP_NANOS = 20_000;

  private static final SpinPolicy SHARED = new SpinPolicy(new Machine());

  private final Machine machine;
  private final Account yields;

  /** Opens with credit for two failures; ten in a row close it even after a long run of luck. */
  private final Account spins = new Account(100_000, 500_000, 8, 32);

  /** Creates the state for one place. */
  public SpinPolicy() {
    machine = SHARED.machine;
    yields = SHARED.yields;
  }

  /** Creates one that shares nothing with others. */
  SpinPolicy(Machine machine) {
    this.machine = machine;
    // The ceiling outlasts the few slow yields that a collection or a compilation causes.
    yields = new Account(0, 20_000_000, 2, 128);
  }

  /** Returns whether the condition came true, within the limit and while staying awake paid. */
  public boolean spinUntil(BooleanSupplier condition, long limitNanos) {
    long nanos = Math.min(limitNanos, LONGEST_NANOS);
    long start = machine.nanoTime();
    long now = start;
    while (!condition.getAsBoolean()) {
      if (now - start >= nanos) {
        return false;
      }
      if (!yields.isOpen(now) || !machine.tryYield()) {
        return now == start && spin(condition, start, nanos);
      }
      now = afterYield(now);
    }
    if (now != start && now - start < SLOW_YIELD_NANOS) {
      yields.gain(SAVING_NANOS);
    }
    return true;
  }

  private long afterYield(long before) {
    long now = machine.nanoTime();
    if (now - before >= SLOW_YIELD_NANOS) {
      yields.lose(before, now);
    }
    return now;
  }

  private boolean spin(BooleanSupplier condition, long start, long nanos) {
    long now = start;
    boolean met = false;
    while (!met && now - start < nanos && spins.isOpen(now) && machine.spin()) {
      met = condition.getAsBoolean();
      now = machine.nanoTime();
    }
    // Time that the thread spent off its processor is not the spin's doing.
    long cost = Math.min(now - start, nanos) - (met ? SAVING_NANOS : 0);
    if (cost > 0) {
      spins.lose(now - cost, now);
    } else {
      spins.gain(-cost);
    }
    return met;
  }

  /** Lets a thread run that the caller is polling for, without giving away a time slice for it. */
  public static void backOff(int attempt) {
    long now = Parker.nanoTime();
    if (attempt >= BRIEF_ATTEMPTS) {
      Parker.nap();
    } else if (SHARED.yields.isOpen(now) && SHARED.machine.tryYield()) {
      SHARED.afterYield(now);
    } else {
      Parker.nap(BRIEF_NAP_NANOS);
    }
  }

  /** Racy on purpose: it only steers, and while all is well it is not even written. */
  private static final class Account {
    /** However bad the loss, it is tried again this soon. */
    private static final long LONGEST_CLOSURE_NANOS = 500_000_000;

    private final long credit;
    private final long ceiling;
    private final int leastMultiple;
    private final int mostMultiple;
    private long balance;
    private int multiple;
    private boolean closed;
    private long closedAt;
    private long closure;
    private boolean hasLost;
    private long lastLossAt;

    Account(long credit, long ceiling, int leastMultiple, int mostMultiple) {
      this.credit = credit;
      this.ceiling = ceiling;
      this.leastMultiple = leastMultiple;
      this.mostMultiple = mostMultiple;
      balance = credit;
      multiple = leastMultiple;
    }

    boolean isOpen(long now) {
      if (closed && now - closedAt >= closure) {
        balance = credit;
        closed = false;
      }
      return !closed;
    }

    void gain(long nanos) {
      if (nanos > 0 && balance < ceiling && !closed) {
        balance += nanos;
        if (balance >= ceiling / 2) {
          multiple = leastMultiple;
        }
      }
    }

    /** Threads that lost the same stretch of time are charged for it once. */
    void lose(long from, long to) {
      long loss = hasLost ? Math.min(to - lastLossAt, to - from) : to - from;
      if (loss <= 0) {
        return;
      }
      hasLost = true;
      lastLossAt = to;
      balance -= loss;
      if (balance < 0 && !closed) {
        closedAt = to;
        closure = Math.min((credit - balance) * multiple, LONGEST_CLOSURE_NANOS);
        multiple = Math.min(2 * multiple, mostMultiple);
        closed = true;
      }
    }
  }
}
