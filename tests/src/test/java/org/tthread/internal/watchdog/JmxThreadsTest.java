package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.internal.support.ThreadIds;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** Threads that override {@code getId}, from which a dump takes its ids before Java 19. */
class JmxThreadsTest {
  private static final boolean BELIEVES_GET_ID = Runtime.version().feature() < 19;

  @RegisterExtension final Threads threads = new Threads();

  private final CountDownLatch over = new CountDownLatch(1);
  private final Object monitor = new Object();

  @AfterEach
  void end() {
    over.countDown();
  }

  private Thread start(String name, LongSupplier claimedId, Object held) {
    Runnable body =
        () -> {
          synchronized (held) {
            Await.open(over);
          }
        };
    Thread thread =
        claimedId == null
            ? new Thread(body, name)
            : new Thread(body, name) {
              @Override
              public long getId() {
                return claimedId.getAsLong();
              }
            };
    thread.setDaemon(true);
    thread.start();
    Await.until("it is in place", () -> thread.getState() == Thread.State.TIMED_WAITING);
    return thread;
  }

  private List<Long> ownerAsDumped() {
    Thread rival =
        threads.start(
            "rival",
            () -> {
              synchronized (monitor) {
                Await.open(over);
              }
            });
    Await.until("it wants the monitor", () -> rival.getState() == Thread.State.BLOCKED);
    return new JmxThreads().glance(ThreadIds.of(rival)).waitInfo().holders();
  }

  @Test
  void anOwnerThatGivesAFalseIdIsFoundByItsName() {
    start("another liar", () -> 1, new Object());
    start("lying owner", null, new Object());
    Thread owner = start("lying owner", () -> 1, monitor);
    assertThat(ownerAsDumped()).containsExactly(ThreadIds.of(owner));
  }

  @Test
  void anOwnerWhoseNamesakeMayHaveGivenItsIdIsUnknown() {
    Thread owner = start("honest owner", null, monitor);
    start("honest owner", () -> ThreadIds.of(owner), new Object());
    assertThat(ownerAsDumped())
        .isEqualTo(BELIEVES_GET_ID ? List.of() : List.of(ThreadIds.of(owner)));
  }

  @Test
  void aThreadThatCannotBeReadHidesNoOther() {
    Thread plain = start("plain", null, monitor);
    Thread unreadable =
        start(
            "unreadable",
            () -> {
              throw new UnsupportedOperationException("getId");
            },
            new Object());
    assertThat(
            new JmxThreads()
                .asManyAsPossible(List.of(ThreadIds.of(unreadable), ThreadIds.of(plain))))
        .containsKey(ThreadIds.of(plain));
    over.countDown();
    threads.join(unreadable);
  }

  @Test
  void anIdThatWasMadeUpHidesNoOther() {
    long real = ThreadIds.of(Thread.currentThread());
    assertThat(new JmxThreads().of(List.of(-2L, 0L, real))).containsOnlyKeys(real);
  }
}
