package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongPredicate;
import org.tthread.kernel.TWaitResult;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.syncobjs.TLightweightMREW;
import org.tthread.syncobjs.TMonitor;
import org.tthread.syncobjs.TMutex;
import org.tthread.syncobjs.TSpinLock;
import org.tthread.sysutils.TMREWSync;
import org.tthread.windows.Windows;

/** Every way to own a lock, each with a rival's way that it excludes. */
enum Kind {
  SECTION,
  READ,
  WRITE,
  MONITOR,
  MUTEX,
  SPIN_LOCK,
  LIGHT_READ,
  LIGHT_WRITE;

  /** One side of a lock. */
  record Side(Runnable enter, LongPredicate tryEnter, Runnable leave) {
    void pass() {
      enter.run();
      leave.run();
    }

    boolean tryPass(long timeoutMs) {
      boolean entered = tryEnter.test(timeoutMs);
      if (entered) {
        leave.run();
      }
      return entered;
    }
  }

  /** A lock, as its owner and as a rival take it. */
  record Sides(Side owner, Side rival) {
    Sides(Side both) {
      this(both, both);
    }

    Sides swapped() {
      return new Sides(rival, owner);
    }
  }

  boolean nests() {
    return this != SPIN_LOCK && this != LIGHT_WRITE;
  }

  Sides create() {
    return switch (this) {
      case SECTION -> {
        TCriticalSection lock = new TCriticalSection();
        yield new Sides(new Side(lock::enter, lock::tryEnter, lock::leave));
      }
      case READ -> {
        TMREWSync lock = new TMREWSync();
        yield new Sides(
            new Side(lock::beginRead, lock::tryBeginRead, lock::endRead),
            new Side(lock::beginWrite, lock::tryBeginWrite, lock::endWrite));
      }
      case WRITE -> READ.create().swapped();
      case MONITOR -> {
        Object lock = new Object();
        yield new Sides(
            new Side(
                () -> TMonitor.enter(lock),
                ms -> TMonitor.enter(lock, ms),
                () -> TMonitor.exit(lock)));
      }
      case MUTEX -> {
        TMutex lock = new TMutex();
        LongPredicate take =
            ms -> {
              TWaitResult result = lock.waitFor(ms);
              if (result == TWaitResult.ABANDONED) {
                throw new AssertionError("The mutex was abandoned");
              }
              return result == TWaitResult.SIGNALED;
            };
        yield new Sides(
            new Side(() -> assertThat(take.test(Windows.INFINITE)).isTrue(), take, lock::release));
      }
      case SPIN_LOCK -> {
        TSpinLock lock = new TSpinLock();
        yield new Sides(new Side(lock::enter, lock::tryEnter, lock::exit));
      }
      case LIGHT_READ -> {
        TLightweightMREW lock = new TLightweightMREW();
        yield new Sides(
            new Side(lock::beginRead, lock::tryBeginRead, lock::endRead),
            new Side(lock::beginWrite, lock::tryBeginWrite, lock::endWrite));
      }
      case LIGHT_WRITE -> LIGHT_READ.create().swapped();
    };
  }
}
