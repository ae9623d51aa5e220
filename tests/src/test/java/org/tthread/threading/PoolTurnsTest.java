package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.EventQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.MutexLock;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.MainFixture;
import org.tthread.windows.Windows;

/** Threads that take turns are not replaced, unless nobody gets a turn. */
class PoolTurnsTest extends MainFixture {
  private final TThreadPool pool = Pools.of(2, 500);
  private final Set<Thread> runners = ConcurrentHashMap.newKeySet();

  enum Place {
    SECTION,
    MUTEX_LOCK,
    MUTEX_OR_EVENT,
    MONITOR,
    JDK_LOCK,
    SYNCHRONIZE,
    INVOKE_AND_WAIT;

    /** Returns what runs a body in its turn. */
    Consumer<Runnable> create() {
      return switch (this) {
        case SECTION -> at(new CriticalSection().asLock());
        case JDK_LOCK -> at(new ReentrantLock());
        case MUTEX_LOCK -> {
          MutexLock lock = new MutexLock();
          yield body -> {
            lock.enter();
            body.run();
            lock.leave();
          };
        }
        case MUTEX_OR_EVENT -> {
          Waitable mutex = Windows.createMutex(false);
          Waitable[] both = {Windows.createEvent(true, false), mutex};
          yield body -> {
            Windows.waitForMultipleObjects(both, false, Waitable.INFINITE);
            body.run();
            Windows.releaseMutex(mutex);
          };
        }
        case MONITOR -> {
          Object monitor = new Object();
          yield body -> {
            synchronized (monitor) {
              body.run();
            }
          };
        }
        case SYNCHRONIZE -> body -> TThread.synchronize(null, body);
        case INVOKE_AND_WAIT ->
            body -> {
              try {
                EventQueue.invokeAndWait(body);
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            };
      };
    }

    private static Consumer<Runnable> at(Lock lock) {
      return body -> {
        lock.lock();
        try {
          body.run();
        } finally {
          lock.unlock();
        }
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void threadsThatTakeTurnsAreNotReplaced(Place place) {
    Consumer<Runnable> inTurn = place.create();
    for (int i = 0; i < 40; i++) {
      pool.queueWorkItem(
          () -> {
            runners.add(Thread.currentThread());
            inTurn.accept(() -> LockSupport.parkNanos(30_000_000)); // The work, which spans ticks.
          });
    }
    Pools.drain(pool);
    assertThat(runners.size()).isLessThan(12);
  }

  @ParameterizedTest
  @EnumSource(names = {"SECTION", "MONITOR", "JDK_LOCK", "SYNCHRONIZE"})
  void aHolderThatWaitsForALaterTaskGetsItStarted(Place place) {
    Consumer<Runnable> inTurn = place.create();
    CountDownLatch later = new CountDownLatch(1);
    for (int i = 0; i < 20; i++) {
      pool.queueWorkItem(() -> inTurn.accept(() -> Await.open(later)));
    }
    pool.queueWorkItem(later::countDown);
    Pools.drain(pool);
    assertThat(later.getCount()).isZero();
  }
}
