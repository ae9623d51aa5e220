package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.race;

import org.junit.jupiter.api.Test;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;

/** What a replaced loop thread held passes to its successor, and to nobody else. */
class HandOverTest {
  @Test
  void aSectionPassesToTheSuccessor() {
    FakeLoop.explore(
        60,
        loop -> {
          CriticalSection section = new CriticalSection();
          Room room = new Room();
          loop.runOnFormerThread(section::enter);
          race(
              () -> {
                check(room.read() == 0, "the contender waits for the successor");
                section.leave();
              },
              () -> {
                section.enter();
                room.write();
                section.leave();
              });
        });
  }

  @Test
  void aReadHoldJoinsThoseOfTheSuccessor() {
    FakeLoop.explore(
        60,
        loop -> {
          TMREWSync lock = new TMREWSync();
          Room room = new Room();
          loop.runOnFormerThread(lock::beginRead);
          lock.beginRead();
          race(
              () -> {
                // Promotion is what gathers the two holds into one slot.
                lock.beginWrite();
                int writes = room.read();
                lock.endWrite();
                lock.endRead();
                check(room.read() == writes, "no write while a hold is left");
                lock.endRead();
              },
              () -> {
                lock.beginWrite();
                room.write();
                lock.endWrite();
              });
        });
  }
}
