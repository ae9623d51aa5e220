package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Inspector;
import org.tthread.kernel.EDeadlock;
import org.tthread.syncobjs.TEvent;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.MainFixture;
import org.tthread.windows.Messages;
import org.tthread.windows.TMessage;
import org.tthread.windows.Windows;

/** Nothing depends on {@code Thread.getId}, which a subclass may override. */
class OverriddenIdTest extends MainFixture {
  enum Id {
    EQUAL,
    ZERO,
    CHANGING,
    THROWING
  }

  private volatile long claimedId = 1;
  private final AtomicLong counter = new AtomicLong();
  private final List<Thread> started = new CopyOnWriteArrayList<>();
  private final List<Throwable> thrown = new CopyOnWriteArrayList<>();

  private final class Liar extends Thread {
    private final Id id;

    Liar(Id id, String name, Runnable body) {
      super(body, name);
      this.id = id;
    }

    @Override
    public long getId() {
      return switch (id) {
        case EQUAL -> claimedId;
        case ZERO -> 0;
        case CHANGING -> counter.incrementAndGet();
        case THROWING -> throw new UnsupportedOperationException("getId");
      };
    }

    long realId() {
      return super.getId();
    }
  }

  private Liar start(Id id, String name, Runnable body) {
    Liar thread = new Liar(id, name, body);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((t, e) -> thrown.add(e));
    started.add(thread);
    thread.start();
    return thread;
  }

  private void startBlocked(Id id, String name, Runnable body) {
    Thread thread = start(id, name, body);
    Await.until(name + " is blocked", () -> Await.isBlocked(thread) || !thread.isAlive());
  }

  private void joinAll() {
    started.forEach(threads::join);
  }

  @ParameterizedTest
  @EnumSource
  void readersAreToldApart(Id id) {
    TMREWSync lock = new TMREWSync();
    TEvent leave = new TEvent(true, false);
    for (int i = 0; i < 6; i++) {
      startBlocked(
          id,
          "reader " + i,
          () -> {
            lock.beginRead();
            lock.beginRead();
            leave.waitFor();
            lock.endRead();
            lock.endRead();
          });
    }
    threads.join(
        start(
            id,
            "stranger",
            () -> {
              assertThatThrownBy(lock::endRead).isInstanceOf(IllegalMonitorStateException.class);
              assertThat(lock.tryBeginWrite(0)).isFalse();
            }));
    leave.setEvent();
    joinAll();
    assertThat(thrown).isEmpty();
    assertThat(lock.tryBeginWrite(0)).isTrue();
    lock.endWrite();
  }

  @ParameterizedTest
  @EnumSource
  void waitingBehindANamesakeIsNoDeadlock(Id id) {
    TEvent leave = new TEvent(true, false);
    AtomicInteger passed = new AtomicInteger();
    for (Kind kind : Kind.values()) {
      Kind.Sides lock = kind.create();
      startBlocked(
          id,
          "owner of " + kind,
          () -> {
            lock.owner().enter().run();
            leave.waitFor();
            lock.owner().leave().run();
          });
      startBlocked(
          id,
          "rival for " + kind,
          () -> {
            lock.rival().pass();
            passed.incrementAndGet();
          });
    }
    TThread.sleep(SEVERAL_LOOKS_MS);
    int early = passed.get();
    leave.setEvent();
    joinAll();
    assertThat(thrown).isEmpty();
    assertThat(early).isZero();
    assertThat(passed).hasValue(Kind.values().length);
    assertThat(logs.errors()).isEmpty();
  }

  private static Runnable holding(Kind.Side lock, Runnable body) {
    return () -> {
      lock.enter().run();
      try {
        body.run();
      } finally {
        lock.leave().run();
      }
    };
  }

  private void assertOneDeadlock() {
    joinAll();
    assertThat(thrown).hasSize(1);
    assertThat(thrown.get(0)).isInstanceOf(EDeadlock.class).hasMessageContainingAll("Ann", "Bob");
    thrown.clear();
  }

  @ParameterizedTest
  @EnumSource
  void realDeadlockIsFound(Id id) {
    for (Kind kind : List.of(Kind.SECTION, Kind.READ, Kind.WRITE, Kind.MONITOR, Kind.MUTEX)) {
      Kind.Sides first = kind.create();
      Kind.Sides second = kind.create();
      Phaser both = new Phaser(2);
      BiConsumer<String, List<Kind.Sides>> cross =
          (name, locks) ->
              start(
                  id,
                  name,
                  holding(
                      locks.get(0).owner(),
                      () -> {
                        both.arriveAndAwaitAdvance();
                        locks.get(1).rival().pass();
                      }));
      cross.accept("Ann", List.of(first, second));
      cross.accept("Bob", List.of(second, first));
      assertOneDeadlock();
    }
  }

  @Test
  void monitorsOwnerIsNotTakenForTheThreadWhoseIdItGives() {
    Kind.Side section = Kind.SECTION.create().owner();
    Object monitor = new Object();
    TEvent leave = new TEvent(true, false);
    startBlocked(
        Id.EQUAL,
        "owner",
        () -> {
          synchronized (monitor) {
            leave.waitFor();
          }
        });
    Thread middle =
        threads.start(
            "middle",
            holding(
                    section,
                    () -> {
                      synchronized (monitor) {
                        counter.incrementAndGet();
                      }
                    })
                ::run);
    Await.until("it wants the monitor", () -> middle.getState() == Thread.State.BLOCKED);
    threads.startBlocked(
        "waiter",
        () -> {
          claimedId = Windows.getCurrentThreadId();
          section.pass();
        });
    TThread.sleep(10 * SEVERAL_LOOKS_MS);
    leave.setEvent();
    threads.joinAll();
    assertThat(logs.errors()).isEmpty();
  }

  /** Java 17's thread dumps cannot read a thread whose {@code getId} throws. */
  @ParameterizedTest
  @EnumSource(names = "THROWING", mode = EnumSource.Mode.EXCLUDE)
  void deadlockThroughAJavaMonitorIsFound(Id id) {
    Kind.Side section = Kind.SECTION.create().owner();
    Object monitor = new Object();
    Phaser both = new Phaser(2);
    start(
        id,
        "Ann",
        holding(
            section,
            () -> {
              both.arriveAndAwaitAdvance();
              synchronized (monitor) {
                counter.incrementAndGet();
              }
            }));
    threads.run(
        () -> {
          synchronized (monitor) {
            both.arriveAndAwaitAdvance();
            assertThatThrownBy(section::pass)
                .isInstanceOf(EDeadlock.class)
                .hasMessageContaining("Ann");
          }
        });
    joinAll();
    assertThat(thrown).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void threadMessagesGoByTheJvmsId(Id id) {
    Map<Thread, List<Long>> seen = new ConcurrentHashMap<>();
    for (int i = 0; i < 3; i++) {
      startBlocked(
          id,
          "receiver " + i,
          () -> {
            TMessage message = new TMessage();
            Messages.getMessage(message, null, 0, 0);
            seen.put(
                Thread.currentThread(),
                List.of(
                    message.wParam, Windows.getCurrentThreadId(), TThread.current().getThreadID()));
          });
    }
    assertThat(thrown).isEmpty();
    for (Thread thread : started) {
      long real = ((Liar) thread).realId();
      assertThat(Messages.postThreadMessage(real, Messages.WM_USER, real, 0)).isTrue();
      threads.join(thread);
      assertThat(seen.get(thread)).containsExactly(real, real, real);
    }
  }

  @ParameterizedTest
  @EnumSource
  void consoleMainThreadIsKnownAndInspected(Id id) {
    Liar main =
        start(
            id,
            "console",
            () -> {
              Classes.initThreadSynchronization();
              Messages.getMessage(new TMessage(), null, 0, 0);
            });
    Await.blocked(main);
    assertThat(Classes.getMainThreadID()).isEqualTo(main.realId());
    assertThat(Inspector.report()).contains("console");
    start(
        id,
        "worker",
        () -> {
          assertThat(Classes.isMainThread()).isFalse();
          assertThat(TThread.synchronizeGet(Thread::currentThread)).isSameAs(main);
        });
    threads.join(started.get(1));
    assertThat(Messages.postThreadMessage(main.realId(), Messages.WM_QUIT, 0, 0)).isTrue();
    joinAll();
    assertThat(thrown).isEmpty();
  }
}
