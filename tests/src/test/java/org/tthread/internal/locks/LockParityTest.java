package org.tthread.internal.locks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Date;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.tthread.kernel.CriticalSection;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Task;

/** {@code asLock()} and {@link ReentrantLock} give the same answers to the same random steps. */
class LockParityTest {
  /** What the test's thread does next. A helper is a thread that has to sleep to do its part. */
  enum Step {
    LOCK,
    LOCK_INTERRUPTIBLY,
    TRY_LOCK,
    TRY_LOCK_NEGATIVE,
    TRY_LOCK_HUGE,
    UNLOCK,
    UNLOCK_ALL,
    INTERRUPT_SELF,
    AWAIT_ZERO,
    AWAIT_NANOS,
    AWAIT_MIN_NANOS,
    AWAIT_UNTIL_PAST,
    SIGNAL,
    SIGNAL_ALL,
    OTHER_TRIES,
    OTHER_TRIES_TIMED,
    OTHER_UNLOCKS,
    OTHER_IS_INTERRUPTED_IN_LOCK,
    HELPER_AWAITS,
    HELPER_AWAITS_HUGE,
    HELPER_AWAITS_UNINTERRUPTIBLY,
    INTERRUPT_HELPER
  }

  @Property(tries = 150, seed = "20261220")
  void sameAnswers(@ForAll @Size(min = 10, max = 40) List<Step> steps) {
    assertTimeoutPreemptively(
        Await.PATIENCE.multipliedBy(2),
        () -> {
          CriticalSection section = new CriticalSection();
          ReentrantLock reference = new ReentrantLock();
          assertThat(
                  new Run(
                          section.asLock(),
                          () ->
                              section.getOwningThread() == Thread.currentThread()
                                  ? section.getRecursionCount()
                                  : 0)
                      .play(steps))
              .isEqualTo(new Run(reference, reference::getHoldCount).play(steps));
        },
        Await::threadDump);
  }

  /** A thread that waits on the condition, and then says how that ended. */
  @SuppressWarnings("LockNotBeforeTry") // answer() catches everything.
  private static final class Helper extends Thread {
    final AtomicReference<String> outcome = new AtomicReference<>();
    final CountDownLatch inside = new CountDownLatch(1);
    final Lock lock;
    final Callable<?> wait;
    final boolean interruptible;

    Helper(Lock lock, boolean interruptible, Callable<?> wait) {
      this.lock = lock;
      this.interruptible = interruptible;
      this.wait = wait;
      setDaemon(true);
    }

    @Override
    public void run() {
      lock.lock();
      lock.lock();
      inside.countDown();
      outcome.set(answer(wait) + ", interrupted " + Thread.interrupted());
      lock.unlock();
      lock.unlock();
    }
  }

  private static String answer(Callable<?> step) {
    try {
      return String.valueOf(step.call());
    } catch (Exception e) {
      return e.getClass().getSimpleName();
    }
  }

  private static Callable<Object> done(Task task) {
    return () -> {
      try {
        task.run();
        return "done";
      } catch (Throwable e) {
        return e.getClass().getSimpleName();
      }
    };
  }

  private static final class Run {
    private final Lock lock;
    private final Condition condition;
    private final IntSupplier holds;

    private final List<String> answers = new ArrayList<>();
    private final Deque<Helper> waiting = new ArrayDeque<>();
    private final List<Helper> released = new ArrayList<>();

    Run(Lock lock, IntSupplier holds) {
      this.lock = lock;
      this.condition = lock.newCondition();
      this.holds = holds;
    }

    List<String> play(List<Step> steps) {
      for (Step step :
          Stream.concat(steps.stream(), Stream.of(Step.LOCK, Step.SIGNAL_ALL, Step.UNLOCK_ALL))
              .toList()) {
        String answer = answer(action(step));
        boolean interrupted = Thread.interrupted();
        collectReleased();
        answers.add(
            step + ": " + answer + ", holds " + holds.getAsInt() + ", interrupted " + interrupted);
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
      Thread.interrupted();
      return answers;
    }

    @SuppressWarnings({"JavaUtilDate", "WaitNotInLoop"})
    private Callable<?> action(Step step) {
      return switch (step) {
        case LOCK -> done(lock::lock);
        case LOCK_INTERRUPTIBLY -> done(lock::lockInterruptibly);
        case TRY_LOCK -> lock::tryLock;
        case TRY_LOCK_NEGATIVE -> () -> lock.tryLock(Long.MIN_VALUE, TimeUnit.DAYS);
        case TRY_LOCK_HUGE -> () -> lock.tryLock(Long.MAX_VALUE, TimeUnit.DAYS);
        case UNLOCK -> done(lock::unlock);
        case UNLOCK_ALL ->
            done(
                () -> {
                  for (int i = holds.getAsInt(); i > 0; i--) {
                    lock.unlock();
                  }
                });
        case INTERRUPT_SELF -> done(Thread.currentThread()::interrupt);
        case AWAIT_ZERO -> () -> condition.await(0, TimeUnit.SECONDS);
        case AWAIT_NANOS -> () -> condition.awaitNanos(100_000) <= 0;
        case AWAIT_MIN_NANOS -> () -> condition.awaitNanos(Long.MIN_VALUE) <= 0;
        case AWAIT_UNTIL_PAST -> () -> condition.awaitUntil(new Date(0));
        case SIGNAL ->
            done(
                () -> {
                  condition.signal();
                  release(1);
                });
        case SIGNAL_ALL ->
            done(
                () -> {
                  condition.signalAll();
                  release(waiting.size());
                });
        case OTHER_TRIES -> other(() -> unlockIf(lock.tryLock()), false);
        case OTHER_TRIES_TIMED ->
            other(() -> unlockIf(lock.tryLock(200, TimeUnit.MICROSECONDS)), false);
        case OTHER_UNLOCKS -> other(done(lock::unlock), false);
        case OTHER_IS_INTERRUPTED_IN_LOCK ->
            holds.getAsInt() == 0 ? () -> "skipped" : other(done(lock::lockInterruptibly), true);
        case HELPER_AWAITS -> helper(true, done(condition::await));
        case HELPER_AWAITS_HUGE ->
            helper(true, () -> condition.await(Long.MAX_VALUE, TimeUnit.DAYS));
        case HELPER_AWAITS_UNINTERRUPTIBLY -> helper(false, done(condition::awaitUninterruptibly));
        case INTERRUPT_HELPER -> this::interruptHelper;
      };
    }

    private boolean unlockIf(boolean locked) {
      if (locked) {
        lock.unlock();
      }
      return locked;
    }

    private void release(int count) {
      for (int i = 0; i < count && !waiting.isEmpty(); i++) {
        released.add(waiting.remove());
      }
    }

    /** Only while the lock is free, so that the helper's answer does not depend on timing. */
    private String interruptHelper() {
      if (waiting.isEmpty() || holds.getAsInt() > 0) {
        return "skipped";
      }
      waiting.element().interrupt();
      release(waiting.element().interruptible ? 1 : 0);
      return "done";
    }

    private Callable<?> helper(boolean interruptible, Callable<?> wait) {
      return () -> {
        if (holds.getAsInt() > 0) {
          return "skipped";
        }
        Helper helper = new Helper(lock, interruptible, wait);
        helper.start();
        Await.open(helper.inside);
        Await.until("the helper lets go", () -> unlockIf(lock.tryLock()));
        return waiting.add(helper);
      };
    }

    private Callable<?> other(Callable<?> step, boolean interrupt) {
      return () -> {
        CompletableFuture<String> result = new CompletableFuture<>();
        Thread thread = new Thread(() -> result.complete(answer(step)));
        thread.start();
        if (interrupt) {
          Await.until("it waits", () -> LockSupport.getBlocker(thread) != null);
          thread.interrupt();
        }
        Await.until("it answers", result::isDone);
        return result.join();
      };
    }

    private void collectReleased() {
      if (holds.getAsInt() == 0) {
        for (Helper helper : released) {
          Await.until("a released helper ends", () -> !helper.isAlive());
          answers.add("helper: " + helper.outcome.get());
        }
        released.clear();
        assertThat(waiting).allMatch(Thread::isAlive);
      }
    }
  }
}
