package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

class ThreadCreationTest {
  @RegisterExtension final Threads threads = new Threads();

  static class Plain extends TThread {
    Plain() {}

    Plain(boolean suspended) {
      super(suspended);
    }

    @Override
    protected void execute() {
      setReturnValue(1);
    }
  }

  @Test
  void createStartsUnlessSuspended() {
    assertThat(TThread.create(Plain::new).waitFor()).isOne();
    assertThat(TThread.create(() -> new Plain(false)).waitFor()).isOne();
    assertThat(TThread.create(() -> new Plain(true)).isStarted()).isFalse();
  }

  @Test
  void bareNewNeverStarts() {
    Plain thread = new Plain();
    assertThat(thread.isStarted()).isFalse();
    assertThat(thread.isSuspended()).isTrue();
    thread.start();
    assertThat(thread.waitFor()).isOne();
  }

  @Test
  void bareNewThatAsksToStartSaysWhatToWrite() {
    assertThatThrownBy(() -> new Plain(false))
        .isInstanceOf(EThread.class)
        .hasMessageContaining("TThread.create(() -> new Plain(");
  }

  @Test
  void bareNewInsideAnotherConstructorIsStillBare() {
    List<TThread> inner = new ArrayList<>();
    TThread.create(
            () -> {
              inner.add(new Plain());
              inner.add(TThread.create(Plain::new));
              return new Plain();
            })
        .waitFor();
    assertThat(inner).extracting(TThread::isStarted).containsExactly(false, true);
    assertThatThrownBy(
            () ->
                TThread.create(
                    () -> {
                      inner.add(new Plain(false));
                      return new Plain();
                    }))
        .isInstanceOf(EThread.class);
  }

  @Test
  void constructorThatThrowsStartsNothingAndLeavesNoScope() {
    List<TThread> made = new ArrayList<>();
    assertThatThrownBy(
            () ->
                TThread.create(
                    () -> {
                      made.add(new Plain(false));
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
    assertThat(made.get(0).isStarted()).isFalse();
    assertThatThrownBy(() -> new Plain(false)).isInstanceOf(EThread.class);
  }

  @Test
  void createRefusesAThreadMadeEarlier() {
    Plain earlier = new Plain();
    assertThatThrownBy(() -> TThread.create(() -> earlier)).isInstanceOf(EThread.class);
    assertThat(earlier.isStarted()).isFalse();
  }

  @Test
  void secondStartThrows() {
    Plain thread = TThread.create(Plain::new);
    assertThatThrownBy(thread::start).isInstanceOf(EThread.class).hasMessageContaining("Plain-");
  }

  @Test
  void anonymousThreadIsSuspendedAndFreesItself() {
    AtomicReference<TThread> ranOn = new AtomicReference<>();
    TThread thread = TThread.createAnonymousThread(() -> ranOn.set(TThread.current()));
    assertThat(thread.isSuspended()).isTrue();
    assertThat(thread.isFreeOnTerminate()).isTrue();
    thread.start();
    thread.waitFor();
    assertThat(ranOn).hasValue(thread);
  }

  @Test
  void foreignThreadGetsOneStandInThatCannotBeControlled() {
    TThread standIn = TThread.current();
    assertThat(TThread.current()).isSameAs(standIn);
    assertThat(standIn.isExternalThread()).isTrue();
    assertThat(standIn.getThreadID()).isEqualTo(Thread.currentThread().getId());
    assertThat(standIn.isStarted()).isTrue();
    assertThat(threads.call(TThread::current)).isNotSameAs(standIn);
    for (Runnable misuse :
        List.<Runnable>of(
            standIn::terminate,
            standIn::terminateAndInterrupt,
            standIn::waitFor,
            standIn::free,
            standIn::start,
            standIn::resume,
            standIn::suspend,
            standIn::getHandle,
            TThread::checkTerminated)) {
      assertThatThrownBy(misuse::run)
          .isInstanceOf(EThread.class)
          .hasMessageContaining("not created as a TThread");
    }
    assertThat(standIn.isTerminated()).isFalse();
  }

  @Test
  void propertiesReachTheJavaThread() {
    List<Object> seen = new ArrayList<>();
    Worker worker =
        new Worker(
            self -> {
              Thread thread = Thread.currentThread();
              seen.addAll(
                  List.of(
                      thread.getName(), thread.getPriority(), thread.isDaemon(), thread.getId()));
              TThread.nameThreadForDebugging("renamed");
            });
    assertThat(worker.isDaemon()).isTrue();
    assertThat(worker.getPriority()).isEqualTo(TThreadPriority.NORMAL);
    for (TThreadPriority priority : TThreadPriority.values()) {
      worker.setPriority(priority);
      assertThat(worker.getPriority()).isEqualTo(priority);
    }
    worker.setThreadName("named");
    worker.setDaemon(false);
    assertThat(worker.isDaemon()).isFalse();
    assertThat(worker.toString()).contains("named");
    worker.start();
    worker.waitFor();
    assertThat(seen).containsExactly("named", Thread.MAX_PRIORITY, false, worker.getThreadID());
    assertThat(worker.getThreadName()).isEqualTo("renamed");
    assertThatThrownBy(() -> worker.setDaemon(true)).isInstanceOf(EThread.class);
  }

  @Test
  void propertiesReadBackWhatWasSet() {
    Plain thread = new Plain();
    assertThat(thread.getReturnValue()).isZero();
    assertThat(thread.isFreeOnTerminate()).isFalse();
    assertThat(thread.getOnTerminate()).isNull();
    Consumer<TThread> handler = sender -> {};
    thread.setReturnValue(7);
    thread.setFreeOnTerminate(true);
    thread.setOnTerminate(handler);
    assertThat(thread.getReturnValue()).isEqualTo(7);
    assertThat(thread.isFreeOnTerminate()).isTrue();
    assertThat(thread.getOnTerminate()).isSameAs(handler);
  }

  @Test
  void priorityIsNormalWhateverTheCreatorsIs() {
    AtomicInteger priority = new AtomicInteger();
    Worker creator =
        new Worker(
            self ->
                Worker.started(inner -> priority.set(Thread.currentThread().getPriority()))
                    .waitFor());
    creator.setPriority(TThreadPriority.LOWEST);
    creator.start();
    creator.waitFor();
    assertThat(priority).hasValue(Thread.NORM_PRIORITY);
  }

  static final class Diver extends TThread {
    private int depth;

    Diver(long stackSize) {
      super(false, stackSize);
    }

    @Override
    protected void execute() {
      try {
        dive();
      } catch (StackOverflowError e) {
        setReturnValue(depth);
      }
    }

    private void dive() {
      if (++depth > 0) {
        dive();
      }
    }
  }

  @Test
  void stackSizeIsHonoured() {
    int shallow = TThread.create(() -> new Diver(256 << 10)).waitFor();
    assertThat(TThread.create(() -> new Diver(32 << 20)).waitFor()).isGreaterThan(shallow * 4);
    assertThatThrownBy(() -> TThread.create(() -> new Diver(-1)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void sleepLastsItsTimeByTheTickCounts() {
    long start = TThread.getTickCount64();
    int start32 = TThread.getTickCount();
    Thread.currentThread().interrupt();
    TThread.sleep(20);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(TThread.getTickCount64() - start).isGreaterThanOrEqualTo(20);
    assertThat(TThread.getTickCount() - start32).isGreaterThanOrEqualTo(20);
  }
}
