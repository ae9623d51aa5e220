package org.tthread.tests.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.tthread.internal.support.SpinLock;

/** Situations that every lock must get through. */
public final class Contention {
  private static final int THREADS = 6;
  private static final int ROUNDS = 10_000;
  private static final int TRIALS = 10;

  /** Longer than a waiter must have waited to be given priority. */
  private static final long STARVED_NANOS = 2_000_000;

  private Contention() {}

  /** Asserts that no update of a plain counter is lost. {@code enter} is repeated until true. */
  public static void assertExcludes(Threads threads, BooleanSupplier enter, Runnable leave) {
    int[] counter = {0};
    CyclicBarrier start = new CyclicBarrier(THREADS);
    for (int t = 0; t < THREADS; t++) {
      threads.start(
          "contender " + t,
          () -> {
            start.await();
            for (int round = 0; round < ROUNDS; round++) {
              while (!enter.getAsBoolean()) {
                Thread.onSpinWait();
              }
              int seen = counter[0];
              if (round % 500 == 0) {
                Thread.sleep(1); // Sends the others to sleep, and past short timeouts.
              }
              counter[0] = seen + 1;
              leave.run();
            }
          });
    }
    threads.joinAll();
    assertThat(counter[0]).isEqualTo(THREADS * ROUNDS);
  }

  /** Asserts that a waiter which {@code take} has overtaken once is not overtaken again. */
  public static void assertOvertakenOnlyOnce(
      Threads threads, Runnable take, Runnable give, Runnable waiterTake, Runnable waiterGive) {
    AtomicInteger overtaken = new AtomicInteger();
    Await.until(
        "waiters have been overtaken",
        () -> {
          AtomicBoolean served = new AtomicBoolean();
          take.run();
          Thread waiter =
              threads.startBlocked(
                  "waiter",
                  () -> {
                    waiterTake.run();
                    served.set(true);
                    waiterGive.run();
                  });
          long start = System.nanoTime();
          Await.until("the waiter is starved", () -> System.nanoTime() - start > STARVED_NANOS);
          give.run();
          take.run();
          if (!served.get()) {
            Await.until("the waiter has lost its race", () -> sleepsAsStarvingWaiter(waiter));
            give.run();
            take.run();
            assertThat(served).as("the overtaken waiter went next").isTrue();
            overtaken.incrementAndGet();
          }
          give.run();
          threads.join(waiter);
          return overtaken.get() == TRIALS;
        });
  }

  /** No API tells this apart from the sleep before the wake-up, so look at the stack. */
  public static boolean sleepsAsStarvingWaiter(Thread waiter) {
    List<String> methods =
        Arrays.stream(waiter.getStackTrace()).map(StackTraceElement::getMethodName).toList();
    return methods.contains("compete") && methods.contains("park");
  }

  /** Asserts that the attempt fails, and not before {@code millis} have passed. */
  public static void assertTimesOut(long millis, BooleanSupplier attempt) {
    long start = System.nanoTime();
    assertThat(attempt.getAsBoolean()).isFalse();
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(millis));
  }

  public static boolean awaitsSpinLock(Thread thread) {
    return Stream.of(thread.getStackTrace()).anyMatch(at -> at.getMethodName().equals("spinLock"));
  }

  /** Stands in for a thread that is in the middle of an operation, and tries another. */
  public static void assertHeldBack(Threads threads, SpinLock busy, Task operation) {
    CountDownLatch done = new CountDownLatch(1);
    busy.spinLock();
    Thread thread =
        threads.start(
            "operation",
            () -> {
              operation.run();
              done.countDown();
            });
    Await.until("it waits or ends", () -> done.getCount() == 0 || awaitsSpinLock(thread));
    boolean heldBack = done.getCount() == 1;
    busy.spinUnlock();
    threads.join(thread);
    assertThat(heldBack).isTrue();
  }
}
