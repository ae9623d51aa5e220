package org.tthread.internal.waiting;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.classes.TThreadedQueue;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Event;
import org.tthread.kernel.MutexLock;
import org.tthread.kernel.TWaitResult;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TConditionVariableCS;
import org.tthread.syncobjs.TConditionVariableMutex;
import org.tthread.syncobjs.TCountdownEvent;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.syncobjs.TEvent;
import org.tthread.syncobjs.THandleObject;
import org.tthread.syncobjs.TLightweightMREW;
import org.tthread.syncobjs.TMonitor;
import org.tthread.syncobjs.TMutex;
import org.tthread.syncobjs.TSemaphore;
import org.tthread.syncobjs.TSpinLock;
import org.tthread.syncobjs.TSynchroObject;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Worker;
import org.tthread.threading.ITask;
import org.tthread.threading.TTask;
import org.tthread.threading.TThreadPool;
import org.tthread.windows.Messages;
import org.tthread.windows.Windows;

/**
 * One waiting method, set up so that it must wait. Making the fixture, and {@link Fixture#release},
 * happen on the test's thread; the wait on another.
 */
record WaitingMethod(String name, Supplier<Fixture> fixture) {
  /** A wait that returns whether it got what it waited for, and leaves nothing held. */
  interface Timed<T> {
    boolean await(T timeout) throws InterruptedException;
  }

  /** A method's forms. {@code untimed} is null where it has none. */
  record Fixture(Timed<Long> millis, Timed<Duration> duration, Task untimed, Runnable release) {}

  boolean isInterruptible() {
    return name.contains("Interruptibly");
  }

  @Override
  public String toString() {
    return name;
  }

  static List<WaitingMethod> all() {
    return Stream.of(core(), syncObjs(), windowsAndQueues(), tasks())
        .flatMap(List::stream)
        .toList();
  }

  private static List<WaitingMethod> syncObjs() {
    return List.of(
        new WaitingMethod(
            "TMutex.waitFor",
            () -> {
              TMutex mutex = new TMutex();
              return lock(
                  mutex::acquire,
                  ms -> got(mutex.waitFor(ms)),
                  time -> got(mutex.waitFor(time)),
                  mutex::release);
            }),
        new WaitingMethod(
            "TSemaphore.waitFor",
            () -> {
              TSemaphore semaphore = new TSemaphore(0, 1);
              return synchro(semaphore, semaphore::release);
            }),
        new WaitingMethod(
            "TCountdownEvent.waitFor",
            () -> {
              TCountdownEvent event = new TCountdownEvent();
              return synchro(event, event::signal);
            }),
        new WaitingMethod(
            "THandleObject.waitForMultiple",
            () -> {
              TEvent last = new TEvent();
              THandleObject[] both = {new TSemaphore(), last};
              return new Fixture(
                  ms -> got(THandleObject.waitForMultiple(both, ms, true, null)),
                  time -> got(THandleObject.waitForMultiple(both, time, true, null)),
                  null,
                  last::setEvent);
            }),
        new WaitingMethod(
            "TSpinLock.tryEnter",
            () -> {
              TSpinLock lock = new TSpinLock();
              return lock(lock::enter, lock::tryEnter, lock::tryEnter, lock::exit);
            }),
        new WaitingMethod(
            "TLightweightMREW.tryBeginWrite",
            () -> {
              TLightweightMREW lock = new TLightweightMREW();
              return lock(
                  lock::beginWrite, lock::tryBeginWrite, lock::tryBeginWrite, lock::endWrite);
            }),
        new WaitingMethod(
            "TLightweightMREW.tryBeginRead",
            () -> {
              TLightweightMREW lock = new TLightweightMREW();
              lock.beginWrite();
              return behind(
                  lock::endWrite,
                  lock::beginRead,
                  lock::tryBeginRead,
                  lock::tryBeginRead,
                  lock::endRead);
            }),
        new WaitingMethod(
            "TMonitor.enter",
            () -> {
              Object object = new Object();
              return lock(
                  () -> TMonitor.enter(object),
                  ms -> TMonitor.enter(object, ms),
                  time -> TMonitor.enter(object, time),
                  () -> TMonitor.exit(object));
            }),
        new WaitingMethod(
            "TMonitor.wait",
            () -> {
              Object object = new Object();
              return inside(
                  () -> TMonitor.enter(object),
                  ms -> TMonitor.wait(object, ms),
                  time -> TMonitor.wait(object, time),
                  () -> TMonitor.exit(object),
                  () -> TMonitor.pulse(object));
            }),
        new WaitingMethod(
            "TConditionVariableCS.waitFor",
            () -> {
              TCriticalSection lock = new TCriticalSection();
              TConditionVariableCS condition = new TConditionVariableCS();
              return inside(
                  lock::enter,
                  ms -> got(condition.waitFor(lock, ms)),
                  time -> got(condition.waitFor(lock, time)),
                  lock::leave,
                  condition::release);
            }),
        new WaitingMethod(
            "TConditionVariableMutex.waitFor",
            () -> {
              TMutex lock = new TMutex();
              TConditionVariableMutex condition = new TConditionVariableMutex();
              return inside(
                  lock::acquire,
                  ms -> got(condition.waitFor(lock, ms)),
                  time -> got(condition.waitFor(lock, time)),
                  lock::release,
                  condition::release);
            }));
  }

  private static List<WaitingMethod> windowsAndQueues() {
    return List.of(
        new WaitingMethod(
            "Windows.waitForSingleObject",
            () -> {
              Event event = new Event(false, false);
              return new Fixture(
                  ms -> Windows.waitForSingleObject(event, ms) == 0,
                  time -> Windows.waitForSingleObject(event, time) == 0,
                  null,
                  event::set);
            }),
        new WaitingMethod(
            "Windows.msgWaitForMultipleObjects",
            () -> {
              Event[] event = {new Event(false, false)};
              return new Fixture(
                  ms ->
                      Windows.msgWaitForMultipleObjects(event, false, ms, Messages.QS_ALLINPUT)
                          == 0,
                  time ->
                      Windows.msgWaitForMultipleObjects(event, false, time, Messages.QS_ALLINPUT)
                          == 0,
                  null,
                  event[0]::set);
            }),
        new WaitingMethod(
            "TThreadedQueue.popItem",
            () -> {
              AtomicReference<TThreadedQueue<String>> queue =
                  new AtomicReference<>(new TThreadedQueue<>());
              Predicate<TThreadedQueue<String>> pop =
                  made -> {
                    queue.set(made);
                    return made.popItem() != null;
                  };
              return new Fixture(
                  ms -> pop.test(new TThreadedQueue<>(1, 0, ms)),
                  time -> pop.test(new TThreadedQueue<>(1, Duration.ZERO, time)),
                  null,
                  () -> queue.get().pushItem("item"));
            }));
  }

  private static List<WaitingMethod> tasks() {
    return List.of(
        new WaitingMethod(
            "ITask.waitFor",
            () -> {
              ITask task = TTask.create(() -> {});
              return new Fixture(task::waitFor, task::waitFor, task::waitFor, task::start);
            }),
        new WaitingMethod(
            "TTask.waitForAll",
            () -> {
              ITask[] tasks = {TTask.run(() -> {}), TTask.create(() -> {})};
              return new Fixture(
                  ms -> TTask.waitForAll(tasks, ms),
                  time -> TTask.waitForAll(tasks, time),
                  () -> TTask.waitForAll(tasks),
                  tasks[1]::start);
            }),
        new WaitingMethod(
            "TTask.waitForAny",
            () -> {
              ITask[] tasks = {TTask.create(() -> {}), TTask.create(() -> {})};
              return new Fixture(
                  ms -> TTask.waitForAny(tasks, ms) == 1,
                  time -> TTask.waitForAny(tasks, time) == 1,
                  () -> TTask.waitForAny(tasks),
                  tasks[1]::start);
            }),
        new WaitingMethod(
            "TThreadPool.shutdown",
            () -> {
              TThreadPool pool = new TThreadPool();
              TEvent end = new TEvent();
              pool.queueWorkItem(end::waitFor);
              return new Fixture(
                  ms -> pool.shutdown(ms).isEmpty(),
                  time -> pool.shutdown(time).isEmpty(),
                  pool::free,
                  end::setEvent);
            }));
  }

  private static Fixture inside(
      Runnable enter,
      Timed<Long> millis,
      Timed<Duration> duration,
      Runnable leave,
      Runnable release) {
    return new Fixture(
        holding(enter, millis, leave), holding(enter, duration, leave), null, release);
  }

  private static <T> Timed<T> holding(Runnable enter, Timed<T> wait, Runnable leave) {
    return timeout -> {
      enter.run();
      try {
        return wait.await(timeout);
      } finally {
        leave.run();
      }
    };
  }

  private static List<WaitingMethod> core() {
    return List.of(
        new WaitingMethod(
            "CriticalSection.tryEnter",
            () -> {
              CriticalSection section = new CriticalSection();
              return lock(section::enter, section::tryEnter, section::tryEnter, section::leave);
            }),
        new WaitingMethod(
            "TCriticalSection.tryEnter",
            () -> {
              TCriticalSection section = new TCriticalSection();
              return lock(section::enter, section::tryEnter, section::tryEnter, section::leave);
            }),
        new WaitingMethod(
            "MutexLock.tryEnter",
            () -> {
              MutexLock lock = new MutexLock();
              return lock(lock::enter, lock::tryEnter, lock::tryEnter, lock::leave);
            }),
        new WaitingMethod(
            "TMREWSync.tryBeginWrite behind a writer",
            () -> {
              TMREWSync lock = new TMREWSync();
              return lock(
                  lock::beginWrite, lock::tryBeginWrite, lock::tryBeginWrite, lock::endWrite);
            }),
        new WaitingMethod(
            "TMREWSync.tryBeginWrite behind a reader",
            () -> {
              TMREWSync lock = new TMREWSync();
              lock.beginRead();
              return behind(
                  lock::endRead,
                  lock::beginWrite,
                  lock::tryBeginWrite,
                  lock::tryBeginWrite,
                  lock::endWrite);
            }),
        new WaitingMethod(
            "TMREWSync.tryBeginRead",
            () -> {
              TMREWSync lock = new TMREWSync();
              lock.beginWrite();
              return behind(
                  lock::endWrite,
                  lock::beginRead,
                  lock::tryBeginRead,
                  lock::tryBeginRead,
                  lock::endRead);
            }),
        new WaitingMethod(
            "Event.waitFor",
            () -> {
              Event event = new Event(false, false);
              return new Fixture(
                  ms -> got(event.waitFor(ms)),
                  time -> got(event.waitFor(time)),
                  event::waitFor,
                  event::set);
            }),
        new WaitingMethod(
            "Event.waitForInterruptibly",
            () -> {
              Event event = new Event(false, false);
              return new Fixture(
                  ms -> got(event.waitForInterruptibly(ms)),
                  time -> got(event.waitForInterruptibly(time)),
                  null,
                  event::set);
            }),
        new WaitingMethod(
            "TEvent.waitFor",
            () -> {
              TEvent event = new TEvent();
              return synchro(event, event::setEvent);
            }),
        new WaitingMethod(
            "TThread.waitFor",
            () -> {
              Worker worker = Worker.started(self -> self.sleepUnlessTerminated(Waitable.INFINITE));
              return new Fixture(
                  ms -> got(worker.waitFor(ms)),
                  time -> got(worker.waitFor(time)),
                  worker::waitFor,
                  worker::terminate);
            }),
        new WaitingMethod(
            "TThread.sleepUnlessTerminated",
            () -> {
              Worker worker = new Worker(self -> {});
              return new Fixture(
                  ms -> !worker.sleepUnlessTerminated(ms),
                  time -> !worker.sleepUnlessTerminated(time),
                  null,
                  worker::terminate);
            }),
        new WaitingMethod(
            "TThread.trySynchronize",
            () -> {
              Classes.initThreadSynchronization();
              return new Fixture(
                  ms -> TThread.trySynchronize(() -> {}, ms),
                  time -> TThread.trySynchronize(() -> {}, time),
                  () -> TThread.synchronize(null, () -> {}),
                  Classes::checkSynchronize);
            }),
        new WaitingMethod(
            "Classes.checkSynchronize",
            () ->
                new Fixture(
                    asMain(Classes::checkSynchronize),
                    asMain(Classes::checkSynchronize),
                    null,
                    () -> {
                      if (Classes.getMainThreadID() != 0) {
                        TThread.forceQueue(null, () -> {});
                      }
                    })));
  }

  private static <T> Timed<T> asMain(Timed<T> wait) {
    return timeout -> {
      Classes.initThreadSynchronization();
      try {
        return wait.await(timeout);
      } finally {
        Classes.doneThreadSynchronization();
      }
    };
  }

  private static boolean got(TWaitResult result) {
    return result == TWaitResult.SIGNALED;
  }

  private static Fixture synchro(TSynchroObject object, Runnable release) {
    return new Fixture(
        ms -> got(object.waitFor(ms)), time -> got(object.waitFor(time)), object::waitFor, release);
  }

  private static Fixture lock(
      Runnable enter, Timed<Long> millis, Timed<Duration> duration, Runnable leave) {
    enter.run();
    return behind(leave, enter, millis, duration, leave);
  }

  private static Fixture behind(
      Runnable release,
      Runnable enter,
      Timed<Long> millis,
      Timed<Duration> duration,
      Runnable leave) {
    return new Fixture(
        thenLeave(millis, leave),
        thenLeave(duration, leave),
        () -> {
          enter.run();
          leave.run();
        },
        release);
  }

  private static <T> Timed<T> thenLeave(Timed<T> enter, Runnable leave) {
    return timeout -> {
      boolean entered = enter.await(timeout);
      if (entered) {
        leave.run();
      }
      return entered;
    };
  }
}
