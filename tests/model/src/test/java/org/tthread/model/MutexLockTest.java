package org.tthread.model;

import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import org.junit.jupiter.api.Test;
import org.tthread.kernel.MutexLock;

/** Mutual exclusion, and no lost hand-off. */
class MutexLockTest {
  @Test
  void twoThreadsRaceToCreateTheEvent() {
    explore(
        400,
        () -> {
          MutexLock lock = new MutexLock();
          Room room = new Room();
          Runnable visit = () -> visit(lock, room);
          race(visit, visit);
          check(room.read() == 2, "every write");
          check(lock.getLockCount() == -1, "no holder and no waiter");
        });
  }

  @Test
  void twoWaitersBothGetIn() {
    explore(
        400,
        () -> {
          MutexLock lock = new MutexLock();
          Room room = new Room();
          Runnable visit = () -> visit(lock, room);
          lock.enter();
          race(lock::leave, visit, visit);
          check(room.read() == 2, "every write");
          check(lock.getLockCount() == -1, "no holder and no waiter");
        });
  }

  @Test
  void aWaiterThatTimesOutStrandsNobody() {
    explore(
        400,
        () -> {
          MutexLock lock = new MutexLock();
          Room room = new Room();
          lock.enter();
          race(
              lock::leave,
              () -> {
                if (lock.tryEnter(TIMEOUT_MS)) {
                  room.write();
                  lock.leave();
                }
              },
              () -> visit(lock, room));
          check(lock.getLockCount() == -1, "no holder and no waiter");
        });
  }

  private static void visit(MutexLock lock, Room room) {
    lock.enter();
    room.write();
    lock.leave();
  }
}
