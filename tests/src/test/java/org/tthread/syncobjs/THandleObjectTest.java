package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.ABANDONED;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;
import static org.tthread.kernel.Waitable.INFINITE;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Threads;

class THandleObjectTest {
  @RegisterExtension final Threads threads = new Threads();
  private final AtomicReference<THandleObject> signaled = new AtomicReference<>();

  private TWaitResult waitFor(long timeoutMs, boolean all, THandleObject... objects) {
    return THandleObject.waitForMultiple(objects, timeoutMs, all, signaled);
  }

  @Test
  void anyTakesOnlyTheLowestSignalled() {
    TEvent unset = new TEvent();
    TEvent first = new TEvent(false, true);
    TSemaphore second = new TSemaphore();
    assertThat(waitFor(0, false, unset, first, second)).isEqualTo(SIGNALED);
    assertThat(signaled.get()).isEqualTo(first);
    assertThat(waitFor(0, false, unset, first, second)).isEqualTo(SIGNALED);
    assertThat(signaled.get()).isEqualTo(second);
    assertThat(waitFor(1, false, unset, first, second)).isEqualTo(TIMEOUT);
    assertThat(signaled.get()).isNull();
  }

  @Test
  void allTakesEverythingOrNothing() {
    TEvent event = new TEvent(false, false);
    TLightweightSemaphore semaphore = new TLightweightSemaphore(1);
    assertThat(
            THandleObject.waitForMultiple(
                new THandleObject[] {semaphore, event}, Duration.ofMillis(1), true, null))
        .isEqualTo(TIMEOUT);
    signaled.set(event);
    threads.startBlocked(
        "waiter", () -> assertThat(waitFor(INFINITE, true, semaphore, event)).isEqualTo(SIGNALED));
    assertThat(semaphore.getCurrentCount()).isEqualTo(1);
    event.setEvent();
    threads.joinAll();
    assertThat(signaled.get()).isNull();
    assertThat(waitFor(0, false, semaphore, event)).isEqualTo(TIMEOUT);
  }

  @Test
  void anAbandonedOrFreedObjectIsIdentified() {
    TMutex mutex = new TMutex();
    threads.run(mutex::acquire);
    assertThat(waitFor(0, false, new TEvent(), mutex)).isEqualTo(ABANDONED);
    assertThat(signaled.get()).isEqualTo(mutex);
    mutex.release();
    threads.run(mutex::acquire);
    assertThat(waitFor(0, true, new TSemaphore(), mutex)).isEqualTo(ABANDONED);
    mutex.release();
    TEvent event = new TEvent();
    threads.startBlocked(
        "waiter",
        () -> assertThat(waitFor(INFINITE, false, new TEvent(), event)).isEqualTo(ABANDONED));
    event.free();
    threads.joinAll();
    assertThat(signaled.get()).isEqualTo(event);
  }

  @Test
  void aBadListConsumesNothing() {
    THandleObject[] many = new THandleObject[65];
    Arrays.setAll(many, i -> new TSemaphore());
    TEvent freed = new TEvent();
    freed.close();
    assertThatThrownBy(() -> waitFor(0, false)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> waitFor(0, false, many)).isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> waitFor(0, false, many[0], many[0]))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> waitFor(-2, false, many[0]))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> waitFor(0, false, many[0], freed))
        .isInstanceOf(IllegalStateException.class);
    assertThat(waitFor(0, true, Arrays.copyOf(many, 64))).isEqualTo(SIGNALED);
  }

  @Test
  void aNameSharesAnObjectUntilTheLastIsFreed() {
    TEvent first = new TEvent(true, false, "shared event");
    try (TEvent second = new TEvent(false, true, "shared event")) {
      assertThat(second.waitFor(0)).isEqualTo(TIMEOUT);
      assertThat(waitFor(0, false, first, second)).isEqualTo(TIMEOUT);
      assertThatThrownBy(() -> waitFor(0, true, first, second))
          .isInstanceOf(IllegalArgumentException.class);
      first.setEvent();
      assertThat(waitFor(0, false, second, first)).isEqualTo(SIGNALED);
      assertThat(signaled.get()).isSameAs(second);
      first.free();
      first.free();
      assertThatThrownBy(first::setEvent)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll("shared event");
      assertThat(second.waitFor(0)).isEqualTo(SIGNALED);
      assertThat(second.getHandle().waitFor(0)).isEqualTo(SIGNALED);
    }
    try (TEvent fresh = new TEvent(true, false, "shared event")) {
      assertThat(fresh.waitFor(0)).isEqualTo(TIMEOUT);
    }
  }

  @Test
  void aNameBelongsToOneKind() {
    try (TSemaphore first = new TSemaphore(1, 1, "one kind");
        TSemaphore second = new TSemaphore(5, 5, "one kind")) {
      assertThatThrownBy(() -> new TMutex(true, "one kind"))
          .isInstanceOf(ESyncObjectException.class)
          .hasMessageContainingAll("one kind");
      assertThatThrownBy(() -> new TEvent(true, true, "one kind"))
          .isInstanceOf(ESyncObjectException.class);
      first.acquire();
      assertThat(second.waitFor(0)).isEqualTo(TIMEOUT);
    }
    new TMutex(false, "one kind").free();
  }

  @Test
  void anEmptyNameSharesNothing() {
    assertThat(new TEvent(true, true, "").waitFor(0)).isEqualTo(SIGNALED);
    assertThat(new TEvent(true, false, "").waitFor(0)).isEqualTo(TIMEOUT);
  }

  @Test
  void theBaseClassBuildsOnWaitForAndFree() {
    List<String> calls = new ArrayList<>();
    try (TSynchroObject object =
        new TSynchroObject() {
          @Override
          public TWaitResult waitFor(long timeoutMs) {
            calls.add("wait " + timeoutMs);
            return SIGNALED;
          }

          @Override
          public void free() {
            calls.add("free");
          }
        }) {
      object.acquire();
      object.release();
      object.waitFor(Duration.ofNanos(1));
    }
    assertThat(calls).containsExactly("wait -1", "wait 1", "free");
  }
}
