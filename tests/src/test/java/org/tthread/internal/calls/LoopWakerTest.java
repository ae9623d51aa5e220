package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.forms.Application;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.SwingLoopQueries;
import org.tthread.internal.threads.SwingLoopQueries.Input;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.ManualLoop;
import org.tthread.tests.support.Threads;

/** What the library posts to a loop, and when. The test is the loop, and the senders' clock. */
class LoopWakerTest {
  private static final long MS = 1_000_000;
  private static final long SECOND = 1000 * MS;

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> ran = new CopyOnWriteArrayList<>();
  private final Duration freezeDelay = Deadlocks.getFreezeDelay();

  /** Like Swing's, it can tell whether a task has been lost. */
  private static final class KnowingLoop extends ManualLoop implements SwingLoopQueries {
    final AtomicInteger looks = new AtomicInteger();

    @Override
    public boolean hasNoTask() {
      looks.incrementAndGet();
      return tasks.isEmpty();
    }

    @Override
    public boolean isIdle(Thread thread) {
      return false;
    }

    @Override
    public boolean hasNewEvent(Set<Input> kinds) {
      return false;
    }

    @Override
    public void overlookPendingEvents() {}
  }

  @BeforeEach
  void ignoreFreezes() {
    Deadlocks.setFreezeDelay(Duration.ofDays(1));
  }

  @AfterEach
  void restore() {
    Deadlocks.setFreezeDelay(freezeDelay);
  }

  private <L extends ManualLoop> void on(Supplier<L> kind, ThrowingConsumer<L> test) {
    threads.run(
        () -> {
          L loop = kind.get();
          try (var installed = loop.install()) {
            test.accept(loop);
          }
        });
  }

  private void queue(String name) {
    TThread.forceQueue(null, () -> ran.add(name));
  }

  @Test
  void oneTaskServesManyCallsAndLeavesNoOtherBehind() {
    on(
        ManualLoop::new,
        loop -> {
          List.of("a", "b", "c").forEach(this::queue);
          assertThat(loop.tasks).hasSize(1);
          loop.runAll();
          assertThat(ran).containsExactly("a", "b", "c");
          assertThat(CallSingletons.WAKER.needsReminder()).isFalse();
          CallSingletons.WAKER.remind();
          assertThat(loop.tasks).isEmpty();
        });
  }

  @Test
  void aLoopThatCannotTellIsGivenAnotherTaskAfterTwoSeconds() {
    on(
        ManualLoop::new,
        loop -> {
          long before = System.nanoTime();
          queue("a");
          CallSingletons.WAKER.wakeIfLost(before + SECOND);
          assertThat(loop.tasks).hasSize(1);
          CallSingletons.WAKER.wakeIfLost(System.nanoTime() + 2 * SECOND);
          assertThat(loop.tasks).hasSize(2);
          loop.runAll();
          assertThat(ran).containsExactly("a");
        });
  }

  @Test
  void aTaskThatIsStillThereIsLookedForEverMoreRarelyAndNeverPostedAgain() {
    on(
        KnowingLoop::new,
        loop -> {
          long before = System.nanoTime();
          queue("a");
          loop.looks.set(0);
          CallSingletons.WAKER.wakeIfLost(before);
          assertThat(loop.looks).as("looks at a new task").hasValue(0);
          long start = System.nanoTime();
          for (long ms = 1000; ms < 10_000; ms++) {
            CallSingletons.WAKER.wakeIfLost(start + ms * MS);
          }
          assertThat(loop.looks.get()).isBetween(1, 20);
          loop.looks.set(0);
          for (long ms = 100_000; ms < 120_000; ms++) {
            CallSingletons.WAKER.wakeIfLost(start + ms * MS);
          }
          assertThat(loop.looks).as("never rarer than every two seconds").hasValue(10);
          assertThat(loop.tasks).hasSize(1);
        });
  }

  @Test
  void aLostTaskIsFoundWithinAnEighthOfItsAge() {
    on(
        KnowingLoop::new,
        loop -> {
          long before = System.nanoTime();
          queue("a");
          long now = System.nanoTime() + 8 * SECOND;
          CallSingletons.WAKER.wakeIfLost(now);
          loop.discardAll();
          CallSingletons.WAKER.wakeIfLost(now + (now - before) / 8);
          loop.runAll();
          assertThat(ran).containsExactly("a");
        });
  }

  @Test
  void aDelayedCallRevivesALostTask() {
    on(
        KnowingLoop::new,
        loop -> {
          queue("a");
          loop.discardAll();
          CallSingletons.SENDER.queueAfterDelay(null, () -> ran.add("b"), MS);
          Await.until("a task is posted", () -> !loop.tasks.isEmpty());
          loop.runAll();
          assertThat(ran).containsExactly("a", "b");
        });
  }

  @Test
  void aWaitingCallerRevivesALostTask() {
    on(
        KnowingLoop::new,
        loop -> {
          threads.startBlocked("caller", () -> TThread.synchronize(null, () -> ran.add("a")));
          for (int loss = 0; loss < 2; loss++) {
            loop.tasks.clear();
            Await.until("a task is posted", () -> !loop.tasks.isEmpty());
          }
          loop.runAll();
          assertThat(ran).containsExactly("a");
        });
  }

  @Test
  void aFreezeIsSuspectedOnceATaskHasWaitedForAnEighthOfTheLimit() {
    on(
        KnowingLoop::new,
        loop -> {
          long day = Duration.ofDays(1).toNanos();
          long before = System.nanoTime();
          queue("a");
          CallSingletons.WAKER.wakeIfLost(before + day / 8 - 1);
          assertThat(loop.tasks).hasSize(1);
          // The limit is lowered, so that the watch that this starts ends soon.
          Deadlocks.setFreezeDelay(Duration.ofMillis(100));
          CallSingletons.WAKER.wakeIfLost(System.nanoTime() + 100 * MS);
          assertThat(loop.tasks).as("with the question whether the loop is alive").hasSize(2);
        });
  }

  @Test
  void aCallWhoseTaskIsRefusedIsTakenBackAndTheNextIsServed() {
    on(
        ManualLoop::new,
        loop -> {
          loop.refusal = new IllegalStateException("closed");
          assertThatThrownBy(() -> queue("a")).isSameAs(loop.refusal);
          loop.refusal = null;
          queue("b");
          loop.runAll();
          assertThat(ran).containsExactly("b");
        });
  }

  @Test
  void callsWhoseNextTaskWasRefusedAreServedAfterAReminder() {
    on(
        ManualLoop::new,
        loop -> {
          queue("a");
          loop.post(() -> ran.add("posted"));
          queue("b");
          loop.refusal = new IllegalStateException("closed");
          loop.runAll();
          assertThat(ran).containsExactly("a", "posted");
          assertThat(logs.errors()).isNotEmpty().allMatch(line -> line.contains("Could not post"));
          loop.refusal = null;
          assertThat(CallSingletons.WAKER.needsReminder()).isTrue();
          CallSingletons.WAKER.remind();
          loop.runAll();
          assertThat(ran).endsWith("b");
        });
  }

  @Test
  void aCallDoesNotOvertakeWhatWasPostedBeforeIt() {
    on(
        ManualLoop::new,
        loop -> {
          queue("a");
          loop.post(() -> ran.add("posted"));
          queue("b");
          loop.runAll();
          assertThat(ran).containsExactly("a", "posted", "b");
        });
  }

  @Test
  void aSlowCallEndsTheTaskSoThatInputGetsItsTurn() {
    on(
        ManualLoop::new,
        loop -> {
          Application.unhookSynchronizeWakeup();
          for (int i = 0; i < 100; i++) {
            TThread.forceQueue(
                null,
                () -> {
                  TThread.sleep(2);
                  ran.add("slow");
                });
          }
          Application.hookSynchronizeWakeup();
          loop.runOne();
          assertThat(ran).hasSizeBetween(1, 10); // The clock is not read after each.
          assertThat(loop.tasks).hasSize(1);
          Classes.doneThreadSynchronization();
        });
  }

  @Test
  void aCallThatRunsALoopOfItsOwnFindsATaskForTheCallsBehindIt() {
    on(
        ManualLoop::new,
        loop -> {
          TThread.forceQueue(
              null,
              () -> {
                loop.runAll();
                ran.add("dialog closed");
              });
          queue("behind");
          loop.runAll();
          assertThat(ran).containsExactly("behind", "dialog closed");
        });
  }

  @Test
  void theLoopIsLeftAloneWhileItHasNothingThatItMayServe() {
    on(
        ManualLoop::new,
        loop -> {
          Application.unhookSynchronizeWakeup();
          queue("unhooked");
          assertThat(CallSingletons.WAKER.needsReminder()).isFalse();
          Classes.setWakeMainThread(tag -> {});
          assertThat(CallSingletons.WAKER.needsReminder()).isFalse();
          assertThat(loop.tasks).isEmpty();
        });
  }

  @Test
  void aTaskThatWasLostLongAgoIsNoSignOfAFreeze() {
    on(
        KnowingLoop::new,
        loop -> {
          queue("a");
          loop.discardAll();
          CallSingletons.WAKER.wakeIfLost(System.nanoTime() + Duration.ofDays(2).toNanos());
          assertThat(loop.tasks).as("only its replacement").hasSize(1);
        });
  }

  @Test
  void theThreadThatRanATaskOfAnotherToolkitIsKnownAsItsThread() {
    on(
        ManualLoop::new,
        loop -> {
          CallSingletons.WAKER.wake();
          loop.runOne();
          assertThat(EventLoopThread.hasRunLoop(Thread.currentThread())).isTrue();
        });
  }

  @Test
  void theLoopsMailboxEndsWithTheLoop() {
    on(
        () ->
            new ManualLoop() {
              @Override
              public boolean hasLoopEnded() {
                return true;
              }
            },
        loop -> assertThat(CallSingletons.QUEUE.loopMessages.hasEnded()).isTrue());
  }
}
