package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Threads;

class TSemaphoreTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void countsUpToItsMaximum() {
    TLightweightSemaphore semaphore = new TLightweightSemaphore(1, 3);
    assertThatThrownBy(() -> semaphore.release(3)).isInstanceOf(ESyncObjectException.class);
    assertThatThrownBy(() -> semaphore.release(Integer.MAX_VALUE))
        .isInstanceOf(ESyncObjectException.class);
    assertThatThrownBy(() -> semaphore.release(0)).isInstanceOf(IllegalArgumentException.class);
    assertThat(semaphore.release(2)).isEqualTo(1);
    assertThatThrownBy(semaphore::release).isInstanceOf(ESyncObjectException.class);
    semaphore.acquire();
    assertThat(semaphore.getCurrentCount()).isEqualTo(2);
  }

  @Test
  void refusesBadCounts() {
    assertThatThrownBy(() -> new TSemaphore(0, 0)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new TSemaphore(2, 1)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new TLightweightSemaphore(-1))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aReleaseFreesThatManyAndFreeTheRest() {
    TLightweightSemaphore semaphore = new TLightweightSemaphore(0);
    for (TWaitResult expected : List.of(SIGNALED, SIGNALED, ABANDONED)) {
      threads.startBlocked("waiter", () -> assertThat(semaphore.waitFor()).isEqualTo(expected));
    }
    assertThat(semaphore.getBlockedCount()).isEqualTo(3);
    assertThat(semaphore.release(2)).isZero();
    assertThat(semaphore.getBlockedCount()).isEqualTo(1);
    assertThat(semaphore.getCurrentCount()).isZero();
    semaphore.free();
    assertThatThrownBy(semaphore::release).isInstanceOf(IllegalStateException.class);
  }
}
