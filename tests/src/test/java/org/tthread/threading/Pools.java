package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;

import org.tthread.tests.support.Await;

/** Pools whose size does not depend on the machine. */
final class Pools {
  private Pools() {}

  static TThreadPool of(int min, int max) {
    TThreadPool pool = new TThreadPool();
    assertThat(pool.setMaxWorkerThreads(max)).isTrue();
    assertThat(pool.setMinWorkerThreads(min)).isTrue();
    return pool;
  }

  static void drain(TThreadPool pool) {
    assertThat(pool.shutdown(Await.PATIENCE)).isEmpty();
  }
}
