package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.explore;
import static org.tthread.model.Model.race;

import org.junit.jupiter.api.Test;
import org.tthread.sysutils.TMREWSync;

/** Readers against writers, and promotion. */
class TMREWSyncTest {
  @Test
  void aWriterExcludesAReader() {
    explore(
        400,
        () -> {
          TMREWSync lock = new TMREWSync();
          Room room = new Room();
          race(() -> read(lock, room), () -> write(lock, room));
          check(room.read() == 1, "the write");
        });
  }

  @Test
  void twoReadersAndAWriterAllGetIn() {
    explore(
        200,
        () -> {
          TMREWSync lock = new TMREWSync();
          Room room = new Room();
          lock.beginRead();
          race(lock::endRead, () -> write(lock, room), () -> read(lock, room));
          check(room.read() == 1, "the write");
        });
  }

  @Test
  void twoReadersPromoteInTurn() {
    explore(
        300,
        () -> {
          TMREWSync lock = new TMREWSync();
          Room room = new Room();
          Runnable promote =
              () -> {
                lock.beginRead();
                int seen = room.read();
                boolean undisturbed = lock.beginWrite();
                check(undisturbed == (room.read() == seen), "true only if nobody else wrote");
                room.write();
                lock.endWrite();
                room.read();
                lock.endRead();
              };
          race(promote, promote);
          check(room.read() == 2, "both writes");
        });
  }

  private static void read(TMREWSync lock, Room room) {
    lock.beginRead();
    room.read();
    lock.endRead();
  }

  private static void write(TMREWSync lock, Room room) {
    lock.beginWrite();
    room.write();
    lock.endWrite();
  }
}
