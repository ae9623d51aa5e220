package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Inspector;
import org.tthread.diagnostics.Snapshot;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.Link;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

/** The deadlocks in a snapshot. */
class SnapshotCycleTest {
  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private static List<Cycle> cyclesOf(Thread thread, Snapshot snapshot) {
    return snapshot.deadlocks().stream()
        .filter(cycle -> cycle.links().stream().anyMatch(link -> link.threadId() == thread.getId()))
        .toList();
  }

  private static ThreadState stateOf(Thread thread, Snapshot snapshot) {
    return snapshot.threads().stream()
        .filter(each -> each.id() == thread.getId())
        .findAny()
        .orElseThrow();
  }

  private Thread cross(String name, ReentrantLock own, ReentrantLock other, CountDownLatch both) {
    return threads.start(
        name,
        () -> {
          own.lock(); // Never left, so that both end by their interrupt.
          both.countDown();
          Await.open(both);
          assertThatThrownBy(other::lockInterruptibly).isInstanceOf(InterruptedException.class);
        });
  }

  @Test
  void aDeadlockOfTheJdksLocksIsListedWithNoVictimAlsoOverJmx() {
    ReentrantLock first = new ReentrantLock();
    ReentrantLock second = new ReentrantLock();
    CountDownLatch both = new CountDownLatch(2);
    Thread named = cross("crossing", first, second, both);
    Thread unnamed = cross("", second, first, both);
    try {
      Await.until(
          "both are parked",
          () ->
              List.of(named, unnamed).stream()
                  .allMatch(
                      each ->
                          LockSupport.getBlocker(each) != null
                              && each.getState() == Thread.State.WAITING));
      for (Snapshot snapshot :
          List.of(Inspector.snapshot(), Inspector.snapshot(ManagementFactory.getThreadMXBean()))) {
        assertThat(cyclesOf(named, snapshot)).hasSize(1);
        assertThat(cyclesOf(named, snapshot).get(0).links())
            .extracting(Link::threadId, Link::victim)
            .containsExactlyInAnyOrder(tuple(named.getId(), false), tuple(unnamed.getId(), false));
        assertThat(snapshot.report()).contains("held together by the JDK's own waits");
        ThreadState state = stateOf(named, snapshot);
        assertThat(state.heldUpBy()).containsExactly("#" + unnamed.getId());
        assertThat(state.waitedMs()).isEqualTo(-1);
        assertThat(state.stack()).anyMatch(frame -> frame.contains("lockInterruptibly"));
        assertThat(stateOf(Thread.currentThread(), snapshot).stack()).isEmpty();
      }
    } finally {
      named.interrupt();
      unnamed.interrupt();
    }
  }

  @Test
  void aBrokenDeadlockIsListedOnceWithItsVictim() {
    CountDownLatch both = new CountDownLatch(2);
    CountDownLatch broken = new CountDownLatch(1);
    List<CriticalSection> sections = List.of(new CriticalSection(), new CriticalSection());
    Thread[] victim = new Thread[1];
    for (int i = 0; i < 2; i++) {
      CriticalSection own = sections.get(i);
      CriticalSection other = sections.get(1 - i);
      threads.start(
          "side " + i,
          () -> {
            try (var held = own.guard()) {
              both.countDown();
              Await.open(both);
              other.guard().close();
            } catch (EDeadlock e) {
              victim[0] = Thread.currentThread();
              broken.countDown();
            }
          });
    }
    Await.open(broken);
    threads.joinAll();
    List<Cycle> cycles = cyclesOf(victim[0], Inspector.snapshot());
    assertThat(cycles).hasSize(1);
    assertThat(cycles.get(0).links())
        .hasSize(2)
        .filteredOn(Link::victim)
        .extracting(Link::threadName)
        .containsExactly(victim[0].getName());
    Await.until("it is logged", () -> !Threads.isAnyNamed("TThread report"));
  }
}
