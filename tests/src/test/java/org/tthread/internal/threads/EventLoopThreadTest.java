package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Field;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.EThread;
import org.tthread.classes.MainLoop;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Edt;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;

/** The loop's identity under a toolkit that is not AWT, whose threads the test chooses. */
class EventLoopThreadTest {
  @RegisterExtension final Threads threads = new Threads();

  private final Relay relay = new Relay();
  private final CountDownLatch release = new CountDownLatch(1);
  private AtomicReference<MainLoop> installed;
  private MainLoop swing;
  private Thread edt;

  private static final class Relay implements MainLoop {
    volatile Thread thread;
    volatile boolean ended;

    @Override
    public boolean isLoopThread() {
      return Thread.currentThread().equals(thread);
    }

    @Override
    public Thread findLoopThread() {
      return thread;
    }

    @Override
    public void post(Runnable task) {
      throw new IllegalStateException("It takes no tasks");
    }

    @Override
    public boolean hasLoopEnded() {
      return ended;
    }
  }

  @BeforeEach
  @SuppressWarnings("unchecked")
  void install() throws ReflectiveOperationException {
    Main.reset();
    edt = Edt.thread();
    Field field = EventLoopThread.class.getDeclaredField("LOOP");
    field.setAccessible(true);
    installed = (AtomicReference<MainLoop>) field.get(null);
    swing = installed.getAndSet(relay);
  }

  @AfterEach
  void restore() {
    release.countDown();
    installed.set(swing);
    Main.reset();
  }

  /** Runs the task on a new thread that has taken over the loop, and lets that end. */
  private Thread inTurn(Task task) {
    Thread thread =
        threads.start(
            "loop",
            () -> {
              takeOver();
              task.run();
            });
    threads.join(thread);
    return thread;
  }

  private void takeOver() {
    relay.thread = Thread.currentThread();
    assertThat(EventLoopThread.isCurrent()).isTrue();
  }

  /** Starts a thread that takes over the loop and stays in its event. */
  private Thread lingering() {
    CountDownLatch inside = new CountDownLatch(1);
    Thread thread =
        threads.start(
            "lingering",
            () -> {
              takeOver();
              inside.countDown();
              Await.open(release);
            });
    Await.open(inside);
    return thread;
  }

  @Test
  void everyEarlierThreadIsRememberedUntilTheToolkitEnds() {
    Thread[] turns = {inTurn(() -> {}), inTurn(() -> {}), inTurn(() -> {})};
    assertThat(turns)
        .allMatch(EventLoopThread::hasRunLoop)
        .allMatch(thread -> EventLoopThread.hasHadId(thread.getId()))
        .noneMatch(LibraryThread::hasEnded);
    assertThat(EventLoopThread.hasRunLoop(Thread.currentThread())).isFalse();
    assertThat(EventLoopThread.hasRunLoop(edt)).as("AWT's is not this loop's").isFalse();
    assertThat(EventLoopThread.hasEnded()).isFalse();
    relay.ended = true;
    assertThat(turns).noneMatch(EventLoopThread::hasRunLoop).allMatch(LibraryThread::hasEnded);
  }

  @Test
  void thePresentThreadsIdCountsBeforeItHasUsedTheLibrary() {
    Thread fresh = new Thread(() -> {});
    assertThat(EventLoopThread.hasHadId(fresh.getId())).isFalse();
    relay.thread = fresh;
    assertThat(EventLoopThread.hasHadId(fresh.getId())).isTrue();
    assertThat(EventLoopThread.hasHadId(Thread.currentThread().getId())).isFalse();
  }

  @Test
  void onlyTheLoopsNextThreadSucceedsOneThatHasEnded() {
    Thread stranger = threads.call(Thread::currentThread);
    Thread first = inTurn(() -> {});
    assertThat(EventLoopThread.succeeds(first)).isFalse();
    relay.thread = null;
    assertThat(EventLoopThread.standingFor(first)).isNull();
    assertThat(EventLoopThread.latest(first)).isSameAs(first);
    inTurn(
        () -> {
          assertThat(EventLoopThread.succeeds(first)).isTrue();
          assertThat(EventLoopThread.succeeds(stranger)).isFalse();
          assertThat(EventLoopThread.succeeds(Thread.currentThread())).isFalse();
          assertThat(EventLoopThread.latest(first)).isSameAs(Thread.currentThread());
          assertThat(EventLoopThread.standingFor(stranger)).isSameAs(stranger);
          assertThat(EventLoopThread.standingFor(null)).isNull();
        });
  }

  @Test
  void aThreadThatIsStillInItsEventKeepsWhatItHas() {
    Thread first = lingering();
    inTurn(
        () -> {
          assertThat(EventLoopThread.succeeds(first)).isFalse();
          assertThat(EventLoopThread.standingFor(first)).isSameAs(first);
        });
  }

  @Test
  void anAwtThreadThatLivesOnIsSucceededOnlyBetweenEvents() {
    CountDownLatch inside = new CountDownLatch(1);
    AtomicReference<Thread> former = new AtomicReference<>();
    threads.start(
        "poster",
        () ->
            Main.onEdt(
                () -> {
                  takeOver();
                  former.set(Thread.currentThread());
                  inside.countDown();
                  Await.open(release);
                }));
    Await.open(inside);
    relay.thread = Thread.currentThread();
    assertThat(EventLoopThread.standingFor(former.get())).isSameAs(former.get());
    release.countDown();
    Await.until(
        "it has retired",
        () -> Thread.currentThread().equals(EventLoopThread.standingFor(former.get())));
  }

  @Test
  void swingsLoopIsFoundOnceWhenItsThreadFirstAsks() {
    installed.set(null);
    assertThat(EventLoopThread.hasEnded()).isFalse();
    assertThat(EventLoopThread.seemsCurrent()).isFalse();
    Main.onEdt(() -> assertThat(EventLoopThread.seemsCurrent()).isTrue());
    installed.set(null);
    assertThat(EventLoopThread.loop())
        .isInstanceOf(SwingLoopQueries.class)
        .isSameAs(EventLoopThread.loop());
  }

  @Test
  void theLoopIsTheMainThreadUntilItsToolkitEnds() {
    MainThread main = MainThread.get();
    inTurn(
        () -> {
          assertThat(MainThread.ofCurrentThread().isLoop()).isTrue();
          assertThat(main.seemsCurrent()).isTrue();
          assertThat(main.thread()).isSameAs(Thread.currentThread());
        });
    assertThat(main.seemsCurrent()).isFalse();
    assertThat(main.isNone()).isFalse();
    assertThat(main.hasEnded()).isFalse();
    assertThat(main.gone()).hasMessageEndingWith("it is inside System.exit");
    assertThatThrownBy(() -> main.checkCurrent("paint"))
        .hasMessageContainingAll("paint", "event dispatch thread");
    relay.ended = true;
    assertThatThrownBy(main::checkAlive)
        .isInstanceOf(EThread.class)
        .hasMessageEndingWith("its toolkit has ended");
  }

  @Test
  void aNamedMainThreadOutlivesTheToolkitButNotItsThread() {
    relay.ended = true;
    MainThread own = MainThread.ofCurrentThread();
    assertThat(own.seemsCurrent()).isTrue();
    assertThat(own.hasEnded()).isFalse();
    assertThat(own.liveNamedThread()).isSameAs(Thread.currentThread());
    assertThat(own.gone()).hasMessageEndingWith("it is inside System.exit");
    MainThread other = threads.call(MainThread::ofCurrentThread);
    assertThat(other.seemsCurrent()).isFalse();
    assertThatThrownBy(other::checkAlive).hasMessageContainingAll("other", "has ended");
    assertThatThrownBy(() -> other.checkCurrent("paint"))
        .hasMessageContaining("it is not the main thread")
        .hasMessageNotContaining("event dispatch thread");
    assertThat(MainThread.NONE.isNone()).isTrue();
    assertThatThrownBy(MainThread.NONE::checkAlive).hasMessageContaining("doneThreadSync");
  }
}
