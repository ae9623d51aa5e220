package org.tthread.model;

import static org.tthread.model.Model.TIMEOUT_MS;
import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import org.junit.jupiter.api.Test;
import org.tthread.internal.locks.StarvingWaiters;
import org.tthread.internal.support.Parker;
import org.tthread.kernel.CriticalSection;

/** Mutual exclusion, and no lost wake-up. */
class CriticalSectionTest {
  private static final long STARVATION_NANOS = 1_000_000;

  @Test
  void twoThreadsRaceToCreateTheEvent() {
    explore(
        400,
        () -> {
          CriticalSection section = new CriticalSection();
          Room room = new Room();
          Runnable visit = () -> visit(section, room);
          race(visit, visit);
          check(room.read() == 2, "every write");
          check(section.getLockCount() == -1, "no holder and no waiter");
        });
  }

  @Test
  void twoWaitersBothGetIn() {
    explore(
        400,
        () -> {
          CriticalSection section = new CriticalSection();
          Room room = new Room();
          Runnable visit = () -> visit(section, room);
          section.enter();
          race(section::leave, visit, visit);
          check(room.read() == 2, "every write");
          check(section.getLockCount() == -1, "no holder and no waiter");
        });
  }

  @Test
  void aWaiterThatTimesOutStrandsNobody() {
    explore(
        400,
        () -> {
          CriticalSection section = new CriticalSection();
          Room room = new Room();
          section.enter();
          race(
              section::leave,
              () -> {
                if (section.tryEnter(TIMEOUT_MS)) {
                  room.write();
                  section.leave();
                }
              },
              () -> visit(section, room));
          check(section.getLockCount() == -1, "no holder and no waiter");
        });
  }

  /** The owner leaves and enters again, overtaking a waiter that has slept for long. */
  @Test
  void anHeirIsWoken() {
    explore(
        300,
        () -> {
          CriticalSection section = new CriticalSection();
          Room room = new Room();
          section.enter();
          race(
              () -> {
                while (!Parker.hasOversleeper()) {}
                section.leave();
                section.enter();
                while (!StarvingWaiters.hasOne(section) && room.read() == 0) {}
                room.write();
                section.leave();
              },
              () -> {
                Parker.oversleep(STARVATION_NANOS);
                visit(section, room);
              });
          check(room.read() == 2, "every write");
          check(section.getLockCount() == -1, "no holder and no waiter");
        });
  }

  private static void visit(CriticalSection section, Room room) {
    section.enter();
    room.write();
    section.leave();
  }
}
