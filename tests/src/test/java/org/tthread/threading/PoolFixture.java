package org.tthread.threading;

import org.junit.jupiter.api.AfterEach;
import org.tthread.syncobjs.TEvent;

/** Gives each test a pool and an event to hold its work back, and checks that the work ends. */
abstract class PoolFixture {
  final TThreadPool pool = Pools.of(2, 500);
  final TEvent go = new TEvent(true, false);

  @AfterEach
  void drain() {
    go.setEvent();
    Pools.drain(pool);
  }
}
