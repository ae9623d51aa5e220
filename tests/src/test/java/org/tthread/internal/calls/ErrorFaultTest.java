package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;

class ErrorFaultTest {
  @RegisterExtension final Threads threads = new Threads();
  @RegisterExtension final Logs logs = new Logs();

  @AfterEach
  void reset() {
    Main.reset();
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void errorsInCallsReachTheCallerOrTheHandlerAndLaterCallsRun(Main main) {
    List<Class<?>> caught = new ArrayList<>();
    List<Class<?>> handled = new ArrayList<>();
    List<Runnable> calls =
        List.of(
            () -> overflow(0),
            () -> raise(new OutOfMemoryError()),
            () -> raise(new NoClassDefFoundError()));
    main.run(
        () -> {
          Application.setOnException(e -> handled.add(e.getClass()));
          runWorker(
              () -> {
                for (Runnable call : calls) {
                  TThread.queue(null, call);
                  caught.add(catchThrowable(() -> TThread.synchronize(null, call)).getClass());
                }
              });
        });
    assertThat(caught)
        .containsExactly(
            StackOverflowError.class, OutOfMemoryError.class, NoClassDefFoundError.class)
        .isEqualTo(handled);
  }

  @ParameterizedTest
  @EnumSource(Main.class)
  void aHandlerThatOverflowsTheStackIsLoggedAndLaterCallsRun(Main main) {
    AtomicInteger ran = new AtomicInteger();
    main.run(
        () -> {
          Application.setOnException(e -> overflow(0));
          runWorker(
              () -> {
                TThread.queue(null, () -> raise(new InternalError("first")));
                TThread.synchronize(null, ran::incrementAndGet);
              });
        });
    assertThat(ran).hasValue(1);
    assertThat(String.join("", logs.errors())).contains("StackOverflowError", "first");
  }

  @Test
  void aHookThatFailsAfterTheCallHasRunDoesNotFailTheCaller() {
    AtomicInteger ran = new AtomicInteger();
    Main.CONSOLE.run(
        () -> {
          Classes.setWakeMainThread(
              sender -> {
                Await.until("the call has run", () -> ran.get() > 0);
                throw new InternalError("late");
              });
          runWorker(() -> TThread.synchronize(null, ran::incrementAndGet));
        });
    assertThat(ran).hasValue(1);
    assertThat(logs.errors()).singleElement().asString().contains("late");
  }

  @Test
  void aThreadThatOverflowsItsStackStillEndsInOrder() {
    AtomicInteger onTerminate = new AtomicInteger();
    TThread thread = TThread.createAnonymousThread(() -> overflow(0));
    thread.setOnTerminate(sender -> onTerminate.incrementAndGet());
    thread.start();
    thread.waitFor();
    assertThat(thread.getFatalException()).isInstanceOf(StackOverflowError.class);
    assertThat(onTerminate).hasValue(1);
  }

  @Test
  void aThreadThatCannotStartThrowsAndCountsAsEnded() {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "others may cap the stack size");
    // A JVM of its own, because HotSpot writes a warning past System.out.
    assertThat(Jvm.run(Unstartable.class).successOutput()).contains("destroyed 1");
  }

  static final class Unstartable extends TThread {
    private int destroyed;

    Unstartable() {
      super(true, 1L << 60);
    }

    @Override
    protected void execute() {}

    @Override
    protected void destroy() {
      destroyed++;
    }

    public static void main(String[] args) {
      Unstartable thread = new Unstartable();
      assertThatThrownBy(thread::start)
          .isInstanceOf(EThread.class)
          .hasMessageContaining("Could not start")
          .hasCauseInstanceOf(OutOfMemoryError.class);
      assertThat(thread.isFinished()).isTrue();
      assertThat(thread.getFatalException()).isInstanceOf(OutOfMemoryError.class);
      thread.waitFor();
      thread.free();
      thread.free();
      System.out.println("destroyed " + thread.destroyed);
    }
  }

  @Test
  void aSectionRefusesRecursionPastTheLimit() throws Exception {
    CriticalSection section = new CriticalSection();
    section.enter();
    checkLimit(section, "holds", section::enter, section::leave);
    assertThat(threads.call(() -> section.tryEnter(0))).isTrue();
  }

  @Test
  void aReadWriteLockRefusesRecursionPastTheLimit() throws Exception {
    TMREWSync lock = new TMREWSync();
    Object core = get(lock, "core");
    lock.beginWrite();
    checkLimit(get(core, "writeSection"), "holds", lock::beginWrite, lock::endWrite);
    lock.beginRead();
    checkLimit(get(get(core, "readers"), "first"), "depth", lock::beginRead, lock::endRead);
    assertThat(threads.call(() -> lock.tryBeginWrite(0))).isTrue();
  }

  /** Takes a lock that is held once to its limit, and then leaves it. */
  private static void checkLimit(Object holder, String name, Runnable enter, Runnable leave)
      throws IllegalAccessException {
    Field count = field(holder, name);
    count.setInt(holder, Integer.MAX_VALUE - 1);
    enter.run();
    assertThatIllegalStateException().isThrownBy(enter::run).withMessageContaining("limit");
    assertThat(count.getInt(holder)).isEqualTo(Integer.MAX_VALUE);
    count.setInt(holder, 1);
    leave.run();
  }

  private static Object get(Object holder, String name) throws IllegalAccessException {
    return field(holder, name).get(holder);
  }

  private static Field field(Object holder, String name) {
    for (Class<?> type = holder.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field;
        }
      }
    }
    throw new AssertionError("No field " + name);
  }

  private static void runWorker(Runnable body) {
    TThread worker = TThread.createAnonymousThread(body);
    worker.start();
    worker.waitFor(Await.PATIENCE);
    assertThat(worker.isFinished()).isTrue();
    assertThat(worker.getFatalException()).isNull();
  }

  private static int overflow(int depth) {
    return depth < 0 ? 0 : overflow(depth + 1) + 1;
  }

  private static void raise(Error error) {
    throw error;
  }
}
