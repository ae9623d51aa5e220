package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.awt.image.ConvolveOp;
import java.awt.image.Kernel;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.EDeadlock;
import org.tthread.kernel.TWaitResult;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;

/** When a pool starts its tasks, and on how many threads. */
class PoolGrowthTest extends PoolFixture {
  @RegisterExtension final Logs logs = new Logs();
  private final AtomicInteger begun = new AtomicInteger();
  private volatile boolean released;

  @AfterEach
  void release() {
    released = true;
  }

  @Test
  void tasksStartInTheOrderTheyCameWhoeverStartedThem() {
    TThreadPool single = Pools.of(1, 1);
    Queue<Integer> order = new ConcurrentLinkedQueue<>();
    single.queueWorkItem(
        () -> {
          go.waitFor();
          IntStream.range(10, 20).forEach(i -> single.queueWorkItem(() -> order.add(i)));
        });
    IntStream.range(0, 10).forEach(i -> single.queueWorkItem(() -> order.add(i)));
    go.setEvent();
    Pools.drain(single);
    assertThat(List.copyOf(order)).hasSize(20).isSorted();
  }

  @Test
  void tasksThatStartSuccessorsLetOthersIn() {
    for (int i = 0; i < 4; i++) {
      pool.queueWorkItem(this::step);
    }
    Await.until("the chains run", () -> begun.get() > 100);
    assertThat(TTask.run(() -> {}, pool).waitFor(Await.PATIENCE)).isTrue();
  }

  private void step() {
    begun.incrementAndGet();
    if (!released) {
      pool.queueWorkItem(this::step);
    }
  }

  @Test
  void twentyTasksBlockedInIoAllRun() throws Exception {
    List<Pipe> pipes = new ArrayList<>();
    try {
      for (int i = 0; i < 20; i++) {
        Pipe pipe = Pipe.open();
        pipes.add(pipe);
        TTask.future(
            () -> {
              try (var source = pipe.source()) {
                begun.incrementAndGet();
                return source.read(ByteBuffer.allocate(1));
              }
            },
            pool);
      }
      // Threads taken for computing ones would be added too slowly for this.
      Await.until("all run", () -> begun.get() == 20);
    } finally {
      for (Pipe pipe : pipes) {
        pipe.sink().close();
      }
    }
  }

  @Test
  void aTaskStartsBehindTasksThatPoll() {
    for (int i = 0; i < 20; i++) {
      pool.queueWorkItem(() -> Await.until("the last task runs", () -> released));
    }
    assertThat(TTask.run(this::release, pool).waitFor(Await.PATIENCE)).isTrue();
  }

  @Test
  void aTaskStartsBehindOneThatSpinsForIt() {
    TThreadPool narrow = Pools.of(1, 10);
    // The thread that is added must not be retired before it has come to the queue.
    narrow.setOnThreadStart(thread -> compute(150));
    narrow.queueWorkItem(
        () -> {
          while (!released) {
            Thread.onSpinWait();
          }
        });
    assertThat(TTask.run(this::release, narrow).waitFor(Await.PATIENCE)).isTrue();
    Pools.drain(narrow);
  }

  @Test
  void tasksThatComputeGetFewThreads() {
    pool.setOnThreadStart(thread -> begun.incrementAndGet());
    for (int i = 0; i < 10; i++) {
      pool.queueWorkItem(() -> compute(150)); // Long enough for the pool to see it several times.
    }
    Pools.drain(pool);
    assertThat(begun.get()).isBetween(1, 4);
  }

  private static void compute(long millis) {
    for (long start = System.nanoTime(); System.nanoTime() - start < millis * 1_000_000; ) {}
  }

  @Test
  void aNativeCallThatComputesIsNotTakenForIo() {
    TThreadPool narrow = Pools.of(1, 100);
    narrow.setOnThreadStart(thread -> begun.incrementAndGet());
    BufferedImage image = new BufferedImage(400, 400, BufferedImage.TYPE_INT_RGB);
    float[] weights = new float[15 * 15];
    Arrays.fill(weights, 1f / weights.length);
    ConvolveOp blur = new ConvolveOp(new Kernel(15, 15, weights));
    blur.filter(image, null); // Loads the native library, for which other threads would block.
    for (int i = 0; i < 100; i++) {
      narrow.queueWorkItem(
          () -> {
            while (!released) {
              blur.filter(image, null);
            }
          });
    }
    // Only time can show that it does not grow. Blocked threads would double ten times a second.
    assertThat(go.waitFor(900)).isEqualTo(TWaitResult.TIMEOUT);
    release();
    assertThat(begun.get()).isLessThan(12);
    Pools.drain(narrow);
  }

  @Test
  void idleThreadsAndTheWatchEnd() {

    Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    pool.setOnThreadStart(thread -> threads.add(Thread.currentThread()));
    ITask[] tasks = new ITask[8];
    Arrays.setAll(
        tasks,
        i ->
            TTask.run(
                () -> {
                  begun.incrementAndGet();
                  go.waitFor();
                },
                pool));
    Await.until("all run", () -> begun.get() == tasks.length);
    Set<Thread> watches = watches();

    go.setEvent();
    TTask.waitForAll(tasks);
    Await.until(
        "the extra threads end", () -> threads.stream().filter(Thread::isAlive).count() <= 2);
    Await.until("the watch ends", () -> watches.stream().noneMatch(Thread::isAlive));
    assertThat(watches).isNotEmpty();
    assertThat(TTask.future(() -> 7, pool).getValue()).isEqualTo(7);
  }

  private static Set<Thread> watches() {
    Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
    threads.removeIf(thread -> !thread.getName().equals("TThread housekeeping"));
    return threads;
  }

  @Test
  void aMillionTasksDivideAndConquerWithinTheMaximum() {
    TThreadPool small = Pools.of(2, 16);
    AtomicInteger peak = new AtomicInteger();
    small.setOnThreadStart(thread -> peak.accumulateAndGet(begun.incrementAndGet(), Math::max));
    small.setOnThreadTerminate(thread -> begun.decrementAndGet());
    assertThat(TTask.future(() -> count(500_000, small), small).getValue()).isEqualTo(999_999);
    Pools.drain(small);
    // A thread that retires may overlap with its successor.
    assertThat(peak.get()).isLessThanOrEqualTo(2 * 16);
  }

  /** Returns how many tasks it took. */
  private static int count(int leaves, TThreadPool pool) {
    if (leaves == 1) {
      return 1;
    }
    IFuture<Integer> left = TTask.future(() -> count(leaves / 2, pool), pool);
    IFuture<Integer> right = TTask.future(() -> count(leaves - leaves / 2, pool), pool);
    return 1 + left.getValue() + right.getValue();
  }

  @Test
  void aFullPoolThatWaitsForItsOwnQueueGetsADeadlock() {
    TThreadPool single = Pools.of(1, 1);
    ITask parent = TTask.run(() -> TTask.waitForAny(TTask.run(() -> {}, single)), single);
    assertThatThrownBy(() -> parent.waitFor(Await.PATIENCE))
        .cause()
        .isInstanceOf(EDeadlock.class)
        .hasMessageContaining("full " + single);
    Pools.drain(single);
  }

  @Test
  void aFullPoolThatIsMerelyStuckWarnsAndThrowsNothing() {
    Duration usual = Deadlocks.getWarningDelay();
    Deadlocks.setWarningDelay(Deadlocks.getDelay().plusMillis(100));
    TThreadPool pair = Pools.of(2, 2);
    Semaphore permit = new Semaphore(0);
    try {
      ITask stuck = TTask.run(permit::acquireUninterruptibly, pair);
      ITask parent = TTask.run(() -> TTask.waitForAny(TTask.run(() -> {}, pair)), pair);
      Await.until(
          "it warns",
          () ->
              logs.warnings().stream()
                  .anyMatch(
                      line ->
                          line.contains(pair + " has started none")
                              && line.contains(stuck.toString())));
      permit.release();
      assertThat(parent.waitFor(Await.PATIENCE)).isTrue();
    } finally {
      Deadlocks.setWarningDelay(usual);
      permit.release();
    }
    Pools.drain(pair);
  }

  @Test
  void aForkJoinPoolReplacesAThreadThatAwaitsACondition() throws Exception {
    ForkJoinPool foreign = new ForkJoinPool(1);
    Lock lock = new CriticalSection().asLock();
    Condition changed = lock.newCondition();
    Future<?> consumer =
        foreign.submit(
            () -> {
              lock.lock();
              try {
                begun.incrementAndGet();
                while (!released) {
                  changed.awaitUninterruptibly();
                }
              } finally {
                lock.unlock();
              }
            });
    Await.until("it has the lock", () -> begun.get() == 1);
    foreign.execute(
        () -> {
          lock.lock();
          try {
            release();
            changed.signal();
          } finally {
            lock.unlock();
          }
        });
    Await.until("the consumer is signalled", consumer::isDone);
    assertThat(consumer.get()).isNull();
    foreign.shutdown();
  }
}
