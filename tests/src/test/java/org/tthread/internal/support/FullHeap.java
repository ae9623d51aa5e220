package org.tthread.internal.support;

import java.util.function.IntConsumer;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.MutexLock;
import org.tthread.syncobjs.TMonitor;
import org.tthread.sysutils.TMREWSync;

/**
 * A program that uses the library for the first time on a full heap, and then again with ever more
 * room, so that one allocation after another is the one to fail. It keeps clear of the harness and
 * of java.util.concurrent, which would load classes on the library's behalf.
 */
@SuppressWarnings("ThreadPriorityCheck") // Yielding is the one way to wait that allocates nothing.
final class FullHeap {
  private static final int ROUNDS = 32;

  /** The last round has the whole heap, and shows that nothing was broken for good. */
  private static final int LAST = ROUNDS - 1;

  private static final byte[][] slack = new byte[ROUNDS][];
  private static final Throwable[] failures = new Throwable[2 * ROUNDS];
  private static Object[] ballast;
  private static Thread worker;
  private static volatile int begun = -1;
  private static volatile int ended = -1;
  private static volatile boolean inside;
  private static volatile boolean overlapped;

  private FullHeap() {}

  public static void main(String[] args) {
    switch (args[0]) {
      case "CriticalSection" -> criticalSection();
      case "TMonitor" -> monitor();
      case "MutexLock" -> mutexLock();
      case "readBehindWriter" -> readWrite(true);
      case "writeBehindReader" -> readWrite(false);
      case "promotion" -> promotion();
      case "firstSynchronize" -> synchronize(false);
      case "synchronize" -> synchronize(true);
      default -> throw new IllegalArgumentException(args[0]);
    }
    check(!overlapped, "two threads were inside at once");
    System.out.println("survived");
  }

  private static void criticalSection() {
    CriticalSection[] locks = new CriticalSection[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
      locks[i] = new CriticalSection();
    }
    IntConsumer enter = i -> locks[i].enter();
    IntConsumer leave = i -> locks[i].leave();
    contend(false, enter, leave, enter, leave);
    for (CriticalSection lock : locks) {
      check(lock.getLockCount() == -1, "a hold or a waiter is left");
    }
  }

  private static void monitor() {
    Object lock = new Object();
    IntConsumer enter = i -> TMonitor.enter(lock);
    IntConsumer leave =
        i -> {
          TMonitor.pulse(lock);
          TMonitor.exit(lock);
        };
    enter.accept(0); // An object's first entry makes its monitor.
    TMonitor.exit(lock);
    contend(false, enter, leave, enter, leave);
  }

  private static void mutexLock() {
    MutexLock[] locks = new MutexLock[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
      locks[i] = new MutexLock();
    }
    IntConsumer enter = i -> locks[i].enter();
    IntConsumer leave = i -> locks[i].leave();
    contend(false, enter, leave, enter, leave);
    for (MutexLock lock : locks) {
      check(lock.getLockCount() == -1, "a hold or a waiter is left");
    }
  }

  private static void readWrite(boolean writerFirst) {
    TMREWSync[] locks = readWriteLocks();
    IntConsumer read = i -> locks[i].beginRead();
    IntConsumer endRead = i -> locks[i].endRead();
    IntConsumer write = i -> locks[i].beginWrite();
    IntConsumer endWrite = i -> locks[i].endWrite();
    if (writerFirst) {
      contend(false, write, endWrite, read, endRead);
    } else {
      contend(true, read, endRead, write, endWrite);
    }
    freeAll(locks);
  }

  /** Two readers promote together. Whatever fails, each still has its read hold to end. */
  private static void promotion() {
    TMREWSync[] locks = readWriteLocks();
    IntConsumer promote =
        i -> {
          try {
            locks[i].beginWrite();
            locks[i].endWrite();
          } finally {
            locks[i].endRead();
          }
        };
    run(
        true,
        i -> {
          try {
            locks[i].beginRead();
          } finally {
            begun = i;
          }
          while (ended < i && worker.getState() == Thread.State.RUNNABLE) {
            Thread.yield();
          }
          promote.accept(i);
        },
        i -> {
          locks[i].beginRead();
          promote.accept(i);
        });
    freeAll(locks);
  }

  private static TMREWSync[] readWriteLocks() {
    TMREWSync[] locks = new TMREWSync[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
      locks[i] = new TMREWSync();
    }
    return locks;
  }

  /** Freeing throws if a hold is left. */
  private static void freeAll(TMREWSync[] locks) {
    for (TMREWSync lock : locks) {
      lock.free();
    }
  }

  /** A call has run once if {@code synchronize} returned, and never if it threw. */
  private static void synchronize(boolean warm) {
    Classes.initThreadSynchronization();
    int[] ran = new int[1];
    int[] returned = new int[1];
    Runnable call = () -> ran[0]++;
    if (warm) {
      TThread first = TThread.createAnonymousThread(() -> TThread.synchronize(null, () -> {}));
      first.start();
      first.waitFor();
    }
    run(
        true,
        i -> {
          begun = i;
          while (ended < i) {
            try {
              Classes.checkSynchronize();
            } catch (OutOfMemoryError e) {
              // Allowed, as long as it drops no call.
            }
            Thread.yield();
          }
        },
        i -> {
          // Calls in quick succession take the path that lingers.
          for (int n = 0; n < 50; n++) {
            TThread.synchronize(null, call);
            returned[0]++;
          }
        });
    check(Classes.getBacklog() == 0, "a call is left");
    check(ran[0] == returned[0], ran[0] + " calls ran, but " + returned[0] + " returned");
  }

  /** The main thread holds the lock until the worker sleeps for it or has failed. */
  private static void contend(
      boolean mayFail, IntConsumer hold, IntConsumer let, IntConsumer enter, IntConsumer leave) {
    run(
        mayFail,
        i -> {
          hold.accept(i);
          inside = true;
          begun = i;
          while (ended < i && worker.getState() == Thread.State.RUNNABLE) {
            Thread.yield();
          }
          inside = false;
          let.accept(i);
        },
        i -> {
          enter.accept(i);
          overlapped |= inside;
          leave.accept(i);
        });
  }

  private static void run(boolean mayFail, IntConsumer onMain, IntConsumer onWorker) {
    worker =
        new Thread(
            () -> {
              for (int i = 0; i < ROUNDS; i++) {
                while (begun < i) {
                  Thread.yield();
                }
                attempt(onWorker, i, 2 * i);
                ended = i;
              }
            });
    worker.setDaemon(true);
    worker.start();
    check(worker.getState() != Thread.State.NEW, "the worker has not started");
    fill();
    for (int i = 0; i < ROUNDS; i++) {
      slack[i] = null;
      if (i == LAST) {
        ballast = null;
      }
      attempt(onMain, i, 2 * i + 1);
      begun = i;
      while (ended < i) {
        Thread.yield();
      }
    }
    for (int i = 0; i < failures.length; i++) {
      boolean allowed = mayFail && i / 2 < LAST && failures[i] instanceof OutOfMemoryError;
      if (failures[i] != null && !allowed) {
        throw new AssertionError("Round " + i / 2 + " failed", failures[i]);
      }
    }
  }

  private static void attempt(IntConsumer step, int round, int slot) {
    try {
      step.accept(round);
    } catch (Throwable e) {
      failures[slot] = e;
    }
  }

  private static void fill() {
    for (int i = 1; i < ROUNDS; i++) {
      slack[i] = new byte[i * i * i * 4];
    }
    for (int size = 1 << 18; size > 0; size /= 4) {
      try {
        while (true) {
          Object[] block = new Object[size];
          block[0] = ballast;
          ballast = block;
        }
      } catch (OutOfMemoryError e) {
        // On to smaller blocks.
      }
    }
  }

  private static void check(boolean condition, String complaint) {
    if (!condition) {
      throw new AssertionError(complaint);
    }
  }
}
