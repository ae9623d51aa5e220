package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Await;

class JvmShutdownTest {
  @Test
  void aRunningJvmIsNotEnding() {
    assertThat(JvmShutdown.hasBegun()).isFalse();
    assertThat(JvmShutdown.isExiting(Thread.currentThread())).isFalse();
  }

  @Test
  void aTaskIsKeptUntilItIsCancelled() {
    List<Runnable> cancels = new ArrayList<>();
    WeakReference<Object> cancelled = register(cancels);
    WeakReference<Object> kept = register(new ArrayList<>());
    cancels.remove(0).run();
    Await.collected(List.of(cancelled));
    assertThat(kept.get()).isNotNull();
  }

  private static WeakReference<Object> register(List<Runnable> cancels) {
    AtomicBoolean ran = new AtomicBoolean();
    cancels.add(JvmShutdown.beforeExit(() -> ran.set(true)));
    return new WeakReference<>(ran);
  }
}
