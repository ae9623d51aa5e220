package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.classes.TThreadList;
import org.tthread.diagnostics.Inspector;
import org.tthread.forms.Application;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.TWaitResult;
import org.tthread.syncobjs.ELockRecursionException;
import org.tthread.syncobjs.TMonitor;
import org.tthread.syncobjs.TMutex;
import org.tthread.syncobjs.TSpinLock;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.MainFixture;
import org.tthread.windows.Windows;

/** The main thread keeps what it owns when AWT replaces the event dispatch thread. */
class OneIdentityTest extends MainFixture {
  @ParameterizedTest
  @EnumSource
  void lockIsEnteredAgainAndLeftOnLaterThreads(Kind kind) {
    Kind.Sides lock = kind.create();
    Main.onEdt(lock.owner().enter()::run);
    if (kind.nests()) {
      Edt.end();
      Main.onEdt(() -> assertThat(lock.owner().tryEnter().test(0)).isTrue());
      Edt.end();
      Main.onEdt(lock.owner().leave()::run);
    }
    Edt.end();
    assertThat(lock.rival().tryPass(0)).isFalse();
    Main.onEdt(
        () -> {
          lock.owner().leave().run();
          assertThatThrownBy(lock.owner().leave()::run).isInstanceOf(RuntimeException.class);
        });
    assertThat(lock.rival().tryPass(0)).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void waitersWaitOnWhileThereIsNoDispatchThread(Kind kind) {
    Kind.Sides lock = kind.create();
    TThread.synchronize(null, lock.owner().enter());
    Thread early = threads.startBlocked("early", lock.rival()::pass);
    Edt.end();
    Thread late = threads.startBlocked("late", lock.rival()::pass);
    assertThat(lock.rival().tryPass(SEVERAL_LOOKS_MS)).isFalse();
    assertThat(List.of(early, late)).allMatch(Thread::isAlive);
    TThread.synchronize(null, lock.owner().leave());
    threads.joinAll();
    assertThat(logs.errors()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = "LIGHT_READ", mode = EnumSource.Mode.EXCLUDE)
  void workerCannotLeaveForTheMainThread(Kind kind) {
    Kind.Sides lock = kind.create();
    Main.onEdt(lock.owner().enter()::run);
    Edt.end();
    assertThatThrownBy(lock.owner().leave()::run).isInstanceOf(RuntimeException.class);
    Main.onEdt(lock.owner().leave()::run);
  }

  @ParameterizedTest
  @EnumSource(names = "LIGHT_READ", mode = EnumSource.Mode.EXCLUDE)
  void cycleThroughAnEarlierThreadsHoldIsBroken(Kind kind) {
    Kind.Sides lock = kind.create();
    CriticalSection other = new CriticalSection("other");
    List<EDeadlock> thrown = new CopyOnWriteArrayList<>();
    Main.onEdt(lock.owner().enter()::run);
    Edt.end();
    threads.startBlocked(
        "worker",
        () -> {
          try (var held = other.guard()) {
            lock.rival().pass();
          } catch (EDeadlock e) {
            thrown.add(e);
          }
        });
    Main.onEdt(
        () -> {
          try {
            other.guard().close();
          } catch (EDeadlock e) {
            thrown.add(e);
          } finally {
            lock.owner().leave().run();
          }
        });
    threads.joinAll();
    assertThat(thrown).hasSize(1);
    assertThat(thrown.get(0)).hasMessageContainingAll("worker", "other");
  }

  @ParameterizedTest
  @EnumSource(names = {"SPIN_LOCK", "LIGHT_WRITE"})
  void reentryThatWouldHangThrowsOnALaterThread(Kind kind) {
    Kind.Side lock = kind.create().owner();
    Main.onEdt(lock.enter()::run);
    Edt.end();
    Main.onEdt(
        () -> {
          assertThatThrownBy(lock.enter()::run).isInstanceOf(ELockRecursionException.class);
          lock.leave().run();
        });
  }

  @Test
  void nestedReadPassesAWaitingWriter() {
    TMREWSync lock = new TMREWSync();
    Main.onEdt(lock::beginRead);
    threads.startBlocked("writer", () -> lock.writeGuard().close());
    Edt.end();
    Main.onEdt(
        () -> {
          assertThat(lock.tryBeginRead(0)).isTrue();
          lock.endRead();
          lock.endRead();
        });
  }

  @Test
  void readerIsPromotedAndDemotedOnLaterThreads() {
    TMREWSync lock = new TMREWSync();
    Main.onEdt(lock::beginRead);
    Edt.end();
    Main.onEdt(() -> assertThat(lock.beginWrite()).isTrue());
    Edt.end();
    assertThat(lock.tryBeginRead(0)).isFalse();
    Main.onEdt(lock::endWrite);
    Edt.end();
    assertThat(lock.tryBeginWrite(0)).isFalse();
    Main.onEdt(lock::endRead);
    assertThat(lock.tryBeginWrite(0)).isTrue();
    lock.endWrite();
  }

  @Test
  void monitorWaitGivesUpAndRestoresTheLevelsOfEarlierThreads() {
    Object lock = new Object();
    for (int level = 0; level < 2; level++) {
      Main.onEdt(() -> TMonitor.enter(lock));
      Edt.end();
    }
    threads.startBlocked(
        "pulser",
        () -> {
          TMonitor.enter(lock);
          TMonitor.pulse(lock);
          TMonitor.exit(lock);
        });
    Main.onEdt(() -> assertThat(TMonitor.wait(lock, Windows.INFINITE)).isTrue());
    for (int level = 0; level < 2; level++) {
      Edt.end();
      assertThat(TMonitor.tryEnter(lock)).isFalse();
      Main.onEdt(() -> TMonitor.exit(lock));
    }
    assertThat(TMonitor.tryEnter(lock)).isTrue();
    TMonitor.exit(lock);
  }

  @Test
  void ownershipQueriesAndInitialOwnershipCarryOver() {
    TSpinLock spin = new TSpinLock();
    TThreadList<String> list = new TThreadList<>();
    TMutex mutex =
        TThread.synchronizeGet(
            () -> {
              spin.enter();
              list.lockList().add("kept");
              return new TMutex(true, null);
            });
    Edt.end();
    assertThat(mutex.waitFor(0)).isEqualTo(TWaitResult.TIMEOUT);
    Main.onEdt(
        () -> {
          assertThat(spin.isLockedByCurrentThread()).isTrue();
          spin.exit();
          list.unlockList();
          mutex.release();
        });
    assertThat(mutex.waitFor(0)).isEqualTo(TWaitResult.SIGNALED);
    mutex.release();
  }

  @Test
  void currentThreadStaysTheSameTag() {
    List<String> ran = new CopyOnWriteArrayList<>();
    Application.unhookSynchronizeWakeup();
    AtomicReference<TThread> tag = new AtomicReference<>();
    Main.onEdt(
        () -> {
          tag.set(TThread.current());
          TThread.forceQueue(TThread.current(), () -> ran.add("tagged"));
          TThread.forceQueue(null, () -> ran.add("untagged"));
        });
    Edt.end();
    assertThat(tag.get().isFinished()).isFalse();
    Main.onEdt(
        () -> {
          assertThat(TThread.current()).isSameAs(tag.get());
          assertThat(TThread.current().getThreadID()).isEqualTo(Classes.getMainThreadID());
          TThread.removeQueuedEvents(TThread.current());
          Classes.checkSynchronize();
        });
    assertThat(ran).containsExactly("untagged");
  }

  @Test
  void checkingModeFollowsTheMainThread() {
    Jvm.Result result = Jvm.run(Jvm.main(List.of("-Dtthread.check=true"), Checked.class));
    assertThat(result.successOutput()).contains("Findings: 1");
    assertThat(result.err()).contains("\"left\"", "\"right\"").doesNotContain("safe-");
  }

  /** Enters before the library has heard of a main thread, too. */
  static final class Checked {
    private Checked() {}

    public static void main(String[] arguments) {
      CriticalSection left = new CriticalSection("left");
      CriticalSection right = new CriticalSection("right");
      CriticalSection first = new CriticalSection("safe-first");
      CriticalSection second = new CriticalSection("safe-second");
      for (Runnable step :
          List.<Runnable>of(
              left::enter,
              right::enter,
              right::leave,
              left::leave,
              first::enter,
              first::leave,
              second::enter,
              second::leave)) {
        Main.onEdt(step::run);
        Edt.end();
      }
      nest(right, left);
      nest(second, first);
      System.out.println(Inspector.report());
      System.exit(0);
    }

    private static void nest(CriticalSection outer, CriticalSection inner) {
      try (var held = outer.guard()) {
        inner.guard().close();
      }
    }
  }
}
