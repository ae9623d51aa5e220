package org.tthread.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.kernel.CriticalSection;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

/**
 * The soak: rounds of random load, on a console main thread and the EDT in turn. The arguments are
 * the seed and the numbers of calls, of short-lived threads and of virtual threads alive at once.
 */
@SuppressWarnings("EnumOrdinal") // As an index into counters.
final class Soak {
  private static final int ROUNDS = 10;
  private static final int SENDERS = 4;
  private static final int ALIVE_AT_ONCE = 20;

  /** In the long form, a leak of 16 bytes a thread would exceed this. */
  private static final long HEAP_TOLERANCE = 1 << 20;

  private final SplittableRandom random;
  private final Threads threads = new Threads();
  private final Queue<Ledger> ledgers = new ConcurrentLinkedQueue<>();
  private final AtomicLong handled = new AtomicLong();
  private final CriticalSection section = new CriticalSection();
  private final AtomicLong entries = new AtomicLong();
  private long guardedEntries;
  private long calls;
  private long synchronizedCalls;
  private long timedOut;
  private long deferredFailures;
  private long shortLived;

  private Soak(long seed) {
    random = new SplittableRandom(seed);
  }

  public static void main(String[] args) {
    Soak soak = new Soak(Long.parseLong(args[0]));
    long calls = Long.parseLong(args[1]) / ROUNDS;
    int shortLived = Integer.parseInt(args[2]) / ROUNDS;
    int virtual = Runtime.version().feature() >= 21 ? Integer.parseInt(args[3]) : 0;
    long start = System.nanoTime();
    List<Long> heap = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      boolean withVirtual = round < 2 || round == ROUNDS - 1;
      soak.round(Main.values()[round % 2], calls, shortLived, withVirtual ? virtual : 0);
      System.gc();
      heap.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    System.out.printf(
        "Soak with seed %s: %d calls (%d synchronized, %d failing in the queue), %d more timed out,"
            + " %d short-lived threads, %d virtual threads at once, %d s%nHeap by round, KB: %s%n",
        args[0],
        soak.calls,
        soak.synchronizedCalls,
        soak.deferredFailures,
        soak.timedOut,
        soak.shortLived,
        virtual,
        (System.nanoTime() - start) / 1_000_000_000,
        heap.stream().map(bytes -> bytes / 1024).toList());
    // The first two rounds load the classes for both kinds of main thread.
    assertThat(heap.get(ROUNDS - 1)).as("final heap").isLessThan(heap.get(1) + HEAP_TOLERANCE);
  }

  private void round(Main main, long callCount, int threadCount, int virtualCount) {
    Main.reset();
    if (main == Main.CONSOLE) {
      Classes.initThreadSynchronization();
    }
    Application.setOnException(
        e -> handled.addAndGet(e instanceof Ledger.Planned ? 1 : Integer.MAX_VALUE));
    TThread driver =
        TThread.createAnonymousThread(() -> drive(callCount, threadCount, virtualCount));
    driver.setFreeOnTerminate(false);
    driver.start();
    driver.waitFor();
    assertThat(driver.getFatalException()).isNull();
    for (Ledger ledger = ledgers.poll(); ledger != null; ledger = ledgers.poll()) {
      ledger.audit();
      calls += ledger.accepted;
      synchronizedCalls += ledger.synchronizedCalls;
      timedOut += ledger.timedOut;
      deferredFailures += ledger.deferredFailures;
    }
    assertThat(handled).as("failures handled").hasValue(deferredFailures);
    assertThat(entries).as("entries").hasValue(guardedEntries);
    assertThat(section.getLockCount()).isEqualTo(-1);
    assertThat(Classes.getBacklog()).isZero();
  }

  private void drive(long callCount, int threadCount, int virtualCount) {
    List<Thread> senders = new ArrayList<>();
    for (int i = 0; i < SENDERS; i++) {
      Ledger ledger = newLedger();
      senders.add(threads.start("sender-" + i, () -> ledger.send(callCount / SENDERS, 500)));
    }
    for (int left = threadCount; left > 0; left -= ALIVE_AT_ONCE) {
      churn(Math.min(left, ALIVE_AT_ONCE));
      senders.get(random.nextInt(SENDERS)).interrupt();
    }
    swarm(virtualCount);
    threads.joinAll();
    TThread.synchronize(null, () -> {});
  }

  private Ledger newLedger() {
    Ledger ledger = new Ledger(random.split());
    ledgers.add(ledger);
    return ledger;
  }

  /** Starts some threads and ends them in every way that there is. */
  private void churn(int count) {
    List<ShortLived> batch = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      batch.add(TThread.create(ShortLived::new));
    }
    for (ShortLived thread : batch) {
      switch (random.nextInt(3)) {
        case 0 -> thread.terminate();
        case 1 -> thread.waitFor(random.nextInt(2));
        default -> thread.waitFor();
      }
      if (!thread.isFreeOnTerminate()) {
        thread.free();
      }
      thread.waitFor();
      assertThat(thread.getFatalException()).isNull();
      assertThat(thread.onTerminates).hasValue(1);
      assertThat(thread.destroys).hasValue(1);
      shortLived++;
    }
    // Tagged calls may have been dropped, but none may run twice.
    TThread.synchronize(null, () -> assertThat(batch).allMatch(thread -> thread.tagged <= 1));
  }

  /** Has all the virtual threads alive before any of them makes a call. */
  private void swarm(int count) {
    CountDownLatch go = new CountDownLatch(1);
    CountDownLatch done = new CountDownLatch(count);
    Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
    for (int i = 0; i < count; i++) {
      Ledger ledger = newLedger();
      startVirtual(
          () -> {
            try {
              go.await();
              enterSection(-1);
              ledger.send(3, 1);
            } catch (Throwable e) {
              failures.add(e);
            } finally {
              done.countDown();
            }
          });
    }
    go.countDown();
    Await.open(done);
    assertThat(failures).isEmpty();
  }

  private static void startVirtual(Runnable body) {
    try {
      Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, body);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("There are no virtual threads", e);
    }
  }

  private void enterSection(long timeoutMs) {
    if (section.tryEnter(timeoutMs)) {
      long seen = guardedEntries;
      TThread.yield();
      guardedEntries = seen + 1;
      section.leave();
      entries.incrementAndGet();
    }
  }

  private final class ShortLived extends TThread {
    final AtomicInteger onTerminates = new AtomicInteger();
    final AtomicInteger destroys = new AtomicInteger();
    int tagged;

    private final Ledger ledger = newLedger();
    private final int timeoutMs = random.nextInt(3) - 1;

    ShortLived() {
      setFreeOnTerminate(random.nextBoolean());
      setOnTerminate(sender -> onTerminates.incrementAndGet());
    }

    @Override
    protected void execute() {
      enterSection(timeoutMs);
      ledger.send(2, 2);
      sleepUnlessTerminated(Math.max(timeoutMs, 0));
      queue(() -> tagged++);
    }

    @Override
    protected void destroy() {
      destroys.incrementAndGet();
    }
  }
}
