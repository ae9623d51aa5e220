package org.tthread.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.Waitable.INFINITE;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.locks.AbstractSection;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class CriticalSectionTest {
  @RegisterExtension final Threads threads = new Threads();
  private final CriticalSection section = new CriticalSection("cache");

  @Test
  void countsEntriesAndWaiters() {
    assertThat(section.getLockCount()).isEqualTo(-1);
    section.enter();
    assertThat(section.getLockCount()).isZero();
    assertThat(section.tryEnter()).isTrue();
    threads.startBlocked("first", this::passThrough);
    threads.startBlocked("second", this::passThrough);
    assertThat(section.getLockCount()).isEqualTo(3);
    assertThat(threads.call(section::getRecursionCount)).isEqualTo(2);
    assertThat(threads.call(section::getOwningThread)).isSameAs(Thread.currentThread());
    section.leave();
    assertThat(threads.call(() -> section.tryEnter())).isFalse();
    section.leave();
    threads.joinAll();
    assertThat(section.getLockCount()).isEqualTo(-1);
    assertThat(section.getRecursionCount()).isZero();
    assertThat(section.getOwningThread()).isNull();
  }

  @Test
  void hasTheNameItWasGiven() {
    assertThat(section.getName()).isEqualTo("cache");
    assertThat(new CriticalSection().getName()).isNull();
  }

  @Test
  void aTimedOutEntryLeavesNoTrace() {
    section.enter();
    threads.run(
        () -> {
          Contention.assertTimesOut(20, () -> section.tryEnter(20));
          Contention.assertTimesOut(5, () -> section.tryEnter(Duration.ofMillis(5)));
        });
    assertThat(section.getLockCount()).isZero();
    assertThatIllegalArgumentException().isThrownBy(() -> section.tryEnter(-2));
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 0xFFFF_FFFFL, Long.MAX_VALUE / 1_000_000, Long.MAX_VALUE})
  void longTimeoutsWaitForTheOwner(long timeout) {
    section.enter();
    threads.startBlocked("waiter", () -> assertThat(section.tryEnter(timeout)).isTrue());
    section.leave();
  }

  @Test
  void anInterruptStaysSetAndDoesNotEndTheWait() {
    section.enter();
    threads.startBlocked(
        "waiter",
        () -> {
          Thread.currentThread().interrupt();
          passThrough();
          assertThat(Thread.interrupted()).isTrue();
        });
    section.leave();
  }

  @Test
  void theSpinCountSetterReturnsTheOldValueWithoutTheTopBit() {
    CriticalSection spinning = new CriticalSection("spinning", 4000);
    assertThat(spinning.setSpinCount(0x8000_0007)).isEqualTo(4000);
    assertThat(spinning.setSpinCount(0)).isEqualTo(7);
    assertThat(spinning.getSpinCount()).isZero();
  }

  @Test
  void theDefaultSpinCountFallsWhenSpinningFails() {
    int initial = section.getSpinCount();
    section.enter();
    threads.startBlocked("waiter", this::passThrough);
    boolean spins = Runtime.getRuntime().availableProcessors() > 1;
    assertThat(section.getSpinCount()).isEqualTo(spins ? initial / 2 : initial);
    for (int i = 0; i < 20; i++) {
      threads.startBlocked("waiter", this::passThrough);
    }
    assertThat(section.getSpinCount()).as("so that it can rise again").isPositive();
    section.leave();
  }

  @Test
  void theEventIsCreatedByTheFirstContention() throws Exception {
    passThrough();
    section.enter();
    assertThat(threads.call(() -> section.tryEnter())).isFalse();
    assertThat(eventOf(section)).isNull();
    threads.startBlocked("waiter", this::passThrough);
    assertThat(eventOf(section)).isNotNull();
    section.leave();
  }

  @Test
  void theTopBitCreatesTheEventInAdvance() throws Exception {
    assertThat(eventOf(new CriticalSection(100))).isNull();
    assertThat(eventOf(new CriticalSection(0))).isNull();
    assertThat(eventOf(new CriticalSection(0x8000_0064))).isNotNull();
    section.setSpinCount(0x8000_0000);
    assertThat(eventOf(section)).isNotNull();
  }

  @Test
  void leavingWithoutEnteringThrows() {
    assertThatThrownBy(section::leave)
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContainingAll("cache", Thread.currentThread().getName());
    assertThat(section.getLockCount()).isEqualTo(-1);
  }

  @Test
  void leavingOnAnotherThreadThrowsAndNamesBoth() {
    String owner = Thread.currentThread().getName();
    section.enter();
    threads.run(
        () ->
            assertThatThrownBy(section::leave)
                .isInstanceOf(IllegalMonitorStateException.class)
                .hasMessageContainingAll("cache", "other", owner));
    assertThat(section.getRecursionCount()).isOne();
  }

  @Test
  void freeingAHeldSectionThrowsAndChangesNothing() {
    section.enter();
    assertThatIllegalStateException().isThrownBy(section::free).withMessageContaining("cache");
    section.leave();
    assertThat(section.tryEnter()).isTrue();
  }

  @Test
  void aFreedSectionRefusesEveryUse() {
    section.close();
    section.free();
    List<Runnable> uses =
        List.of(
            section::enter,
            section::tryEnter,
            section::leave,
            section::guard,
            () -> section.tryEnter(10),
            () -> section.setSpinCount(1));
    for (Runnable use : uses) {
      assertThatIllegalStateException().isThrownBy(use::run).withMessageContaining("freed");
    }
    assertThat(section.getLockCount()).isEqualTo(-1);
  }

  @Test
  void aGuardHoldsOnceAndAllocatesNothing() {
    ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Guard first = section.guard();
    assertThat(section.getRecursionCount()).isOne();
    first.close();
    int rounds = 100_000;
    long before = memory.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < rounds; i++) {
      section.guard().close();
    }
    long bytes = memory.getCurrentThreadAllocatedBytes() - before;
    assertThat(bytes / rounds).as("bytes a guard").isZero();
    assertThat(section.getRecursionCount()).isZero();
    assertThat(section.guard()).isSameAs(first);
  }

  @Test
  void aWaiterThatTheLeaverMissedStillEnters() throws ReflectiveOperationException {
    Field holds = AbstractSection.class.getDeclaredField("holds");
    holds.setAccessible(true);
    section.enter();
    Thread waiter = threads.startBlocked("waiter", this::passThrough);
    // What an unfenced leave does when it overlooks the waiter: it frees the lock and wakes nobody.
    holds.setInt(section, 0);
    threads.join(waiter);
    assertThat(section.getLockCount()).isEqualTo(-1);
  }

  @Test
  void aPassedOverWaiterGoesNext() {
    Contention.assertOvertakenOnlyOnce(
        threads, section::enter, section::leave, section::enter, section::leave);
  }

  @ParameterizedTest
  @ValueSource(longs = {INFINITE, 1})
  void excludesUnderContention(long timeout) {
    Contention.assertExcludes(threads, () -> section.tryEnter(timeout), section::leave);
    assertThat(section.getLockCount()).isEqualTo(-1);
  }

  @Test
  void excludesWithoutSpinning() {
    section.setSpinCount(0);
    Contention.assertExcludes(threads, () -> section.tryEnter(INFINITE), section::leave);
  }

  private void passThrough() {
    section.enter();
    section.leave();
  }

  private static Object eventOf(CriticalSection section) throws ReflectiveOperationException {
    Field event = AbstractSection.class.getDeclaredField("event");
    event.setAccessible(true);
    return event.get(section);
  }
}
