package org.tthread.diagnostics.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.util.concurrent.Uninterruptibles;
import java.awt.EventQueue;
import java.awt.SecondaryLoop;
import java.awt.Toolkit;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;
import org.tthread.diagnostics.Inspector;
import org.tthread.diagnostics.application.Scene.Kind;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;
import org.tthread.tests.support.Threads;
import org.tthread.tests.support.Worker;

/** Real freezes, and each way in which they come to be reported. */
class FreezeTest {
  private static final Duration LIMIT = Duration.ofMillis(20);
  private static final Duration NEVER = Duration.ofDays(365_000);

  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final Duration freezeDelay = Deadlocks.getFreezeDelay();
  private final Duration detectionDelay = Deadlocks.getDelay();
  private final List<Freeze> heard = new CopyOnWriteArrayList<>();

  @BeforeEach
  void reportNothingYet() {
    Deadlocks.setFreezeDelay(NEVER);
    Deadlocks.setDelay(Duration.ofMillis(1));
    Main.reset();
  }

  @AfterEach
  void restore() {
    awaitSilence();
    Deadlocks.setFreezeDelay(freezeDelay);
    Deadlocks.setDelay(detectionDelay);
  }

  /** Waits until all that there was to log has been logged. */
  private static void awaitSilence() {
    for (String name : List.of("TThread freeze", "TThread report")) {
      Await.until(name + " has ended", () -> !Threads.isAnyNamed(name));
    }
  }

  private List<String> logged(String text) {
    return logs.warnings().stream().filter(line -> line.contains(text)).toList();
  }

  private List<String> reports() {
    return logged("has not answered");
  }

  private String awaitReport() {
    Await.until("a freeze is logged", () -> !reports().isEmpty());
    Deadlocks.setFreezeDelay(NEVER);
    return reports().get(0);
  }

  private Freeze awaitHeard(int count) {
    Await.until("the listener is told", () -> heard.size() >= count);
    return heard.get(count - 1);
  }

  private static void during(AutoCloseable resource, Task task) throws Throwable {
    try (resource) {
      task.run();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aWatchExplains(Kind kind) throws Throwable {
    during(new Scene(kind), () -> during(Freezes.watch(LIMIT, heard::add), () -> awaitHeard(1)));
    Freeze freeze = heard.get(0);
    kind.check(freeze.report());
    assertThat(freeze.report()).startsWith(freeze.summary());
    assertThat(freeze.deadlock()).isEqualTo(freeze.report().contains("Deadlock:"));
    assertThat(freeze.length()).isGreaterThanOrEqualTo(LIMIT);
    assertThat(freeze.threads().get(0).name()).startsWith("AWT-EventQueue");
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "MONITOR",
        "REENTRANT_LOCKS",
        "JOIN_OF_A_CALLER",
        "LATCH",
        "WAIT",
        "READ_LOCK",
        "IO"
      })
  void aSenderExplains(Kind kind) throws Throwable {
    during(
        new Scene(kind),
        () -> {
          Deadlocks.setFreezeDelay(LIMIT);
          Await.until(
              "a freeze is logged",
              () -> {
                TThread.queue(null, () -> {});
                return !reports().isEmpty();
              });
          kind.check(awaitReport());
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"MONITOR", "INVOKE_AND_WAIT", "FUTURE", "COMPUTING", "INITIALIZER"})
  void aWaitingCallerExplains(Kind kind) throws Throwable {
    during(
        new Scene(kind),
        () -> {
          threads.startBlocked("caller", () -> TThread.synchronize(null, () -> {}));
          Deadlocks.setFreezeDelay(LIMIT);
          kind.check(awaitReport());
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"WAIT_FOR", "EVENT"})
  void theMainThreadExplainsItsOwnWait(Kind kind) throws Throwable {
    during(
        new Scene(kind),
        () -> {
          Deadlocks.setFreezeDelay(LIMIT);
          kind.check(awaitReport());
        });
  }

  /** Each dump is replayed, so that the half seconds of all the examinations pass together. */
  @Test
  void aThreadDumpIsEnough() throws Throwable {
    Map<Kind, ThreadInfo[]> dumps = new EnumMap<>(Kind.class);
    for (Kind kind : Kind.values()) {
      during(new Scene(kind), () -> dumps.put(kind, dumpAtRest()));
    }
    dumps.forEach(
        (kind, dump) -> {
          ThreadMXBean jvm =
              (ThreadMXBean)
                  Proxy.newProxyInstance(
                      null,
                      new Class<?>[] {ThreadMXBean.class},
                      (proxy, method, arguments) -> dump);
          threads.start(kind.name(), () -> kind.check(Freezes.examine(jvm).orElseThrow().report()));
        });
    threads.joinAll();
  }

  /** A wait of ours wakes now and then, and a replay could not be taken again. */
  private static ThreadInfo[] dumpAtRest() {
    AtomicReference<ThreadInfo[]> dump = new AtomicReference<>();
    Await.until(
        "no wait of ours is awake",
        () -> {
          dump.set(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false));
          return Stream.of(dump.get())
              .filter(info -> info.getThreadState() == Thread.State.RUNNABLE)
              .flatMap(info -> Stream.of(info.getStackTrace()))
              .noneMatch(frame -> frame.getClassName().startsWith("org.tthread.internal.waiting."));
        });
    return dump.get();
  }

  @Test
  void anExaminationNamesThePartiesAndSaysHowLongItLooked() throws Throwable {
    during(
        new Scene(Kind.MONITOR),
        () -> {
          long start = System.nanoTime();
          Freeze freeze = Freezes.examine().orElseThrow();
          assertThat(freeze.length())
              .isPositive()
              .isLessThanOrEqualTo(Duration.ofNanos(System.nanoTime() - start));
          assertThat(freeze).hasToString(freeze.report());
          Freeze.Party main = freeze.threads().get(0);
          assertThat(main.waitsFor()).contains("monitor");
          assertThat(main.heldUpBy()).containsExactly(freeze.threads().get(1).id());
          Kind.MONITOR.check(new Inspector().getFreeze());
        });
  }

  @Test
  void aWatchWithoutAListenerLogs() throws Throwable {
    during(
        new Scene(Kind.LATCH),
        () -> during(Freezes.watch(LIMIT), () -> Kind.LATCH.check(awaitReport())));
  }

  @Test
  void theUsualWatchFollowsTheFreezeDelay() throws Throwable {
    during(
        new Scene(Kind.LATCH),
        () -> {
          Deadlocks.setFreezeDelay(LIMIT.multipliedBy(10));
          during(
              Freezes.watch(),
              () ->
                  assertThat(awaitReport())
                      .containsPattern("answered for ([2-9]\\d\\d|\\d{4,}) ms"));
        });
  }

  @Test
  void anIdleMainThreadGivesNoFinding() {
    Await.until(
        "it is idle",
        () ->
            Freezes.examine().isEmpty()
                && Freezes.examine(ManagementFactory.getThreadMXBean()).isEmpty());
  }

  @Test
  void aFreezeIsLoggedOnceAndAgainForANewCauseAndAtItsEnd() throws Throwable {
    CountDownLatch first = new CountDownLatch(1);
    CompletableFuture<Void> second = new CompletableFuture<>();
    Thread main = threads.call(FreezeTest::dispatchThread);
    EventQueue.invokeLater(
        () -> {
          Uninterruptibles.awaitUninterruptibly(first);
          second.join();
        });
    Await.until(
        "it waits",
        () ->
            Stream.of(main.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith("CountDownLatch"))
                && main.getState() == Thread.State.WAITING);
    List<Freeze> later = new CopyOnWriteArrayList<>();
    // By the time the slower watch speaks, the quicker has looked again and again.
    Freezes quick = Freezes.watch(LIMIT, heard::add);
    Freezes slow = Freezes.watch(LIMIT.multipliedBy(15), later::add);
    try (quick;
        slow) {
      Await.until("both have spoken", () -> !heard.isEmpty() && !later.isEmpty());
      assertThat(awaitReport()).contains("awaitUninterruptibly");
      assertThat(heard).hasSize(1);
      assertThat(reports()).hasSize(1);
      first.countDown();
      assertThat(awaitHeard(2).summary()).contains("CompletableFuture.join");
      Await.until("it is logged", () -> reports().size() >= 2);
      second.complete(null);
      Await.until("the end is logged", () -> !logged("answers again").isEmpty());
    } finally {
      first.countDown();
      second.complete(null);
    }
    awaitSilence();
    assertThat(reports()).hasSize(2);
    assertThat(logged("answers again"))
        .singleElement()
        .asString()
        .containsPattern("after \\d{3,} ms");
  }

  private static Thread dispatchThread() {
    return CompletableFuture.supplyAsync(Thread::currentThread, EventQueue::invokeLater).join();
  }

  @Test
  void aReportIsAFlightRecorderEventToo(@TempDir Path folder) throws Throwable {
    Path file = folder.resolve("freeze.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("org.tthread.Freeze");
      recording.start();
      during(
          new Scene(Kind.INVOKE_AND_WAIT),
          () -> during(Freezes.watch(LIMIT, heard::add), () -> awaitHeard(1)));
      recording.dump(file);
    }
    assertThat(RecordingFile.readAllEvents(file))
        .filteredOn(event -> event.getEventType().getName().equals("org.tthread.Freeze"))
        .singleElement()
        .satisfies(
            event -> {
              assertThat(event.getString("summary")).isEqualTo(heard.get(0).summary());
              assertThat(event.getBoolean("deadlock")).isTrue();
              assertThat(event.getDuration("frozen")).isGreaterThanOrEqualTo(LIMIT);
            });
  }

  @Test
  void freeingAThreadThatSleepsOnAnEventGetsAHint() {
    TEvent bell = new TEvent(true, false);
    CompletableFuture<Thread> running = new CompletableFuture<>();
    Worker sleeper =
        Worker.started(
            self -> {
              running.complete(Thread.currentThread());
              bell.waitFor();
            });
    Await.blocked(running.join());
    Thread main = dispatchThread();
    EventQueue.invokeLater(sleeper::free);
    try {
      Await.blocked(main);
      Deadlocks.setFreezeDelay(LIMIT);
      assertThat(awaitReport()).contains("terminatedSet").doesNotContain("Deadlock:");
    } finally {
      bell.setEvent();
      Main.onEdt(() -> {});
    }
  }

  @Test
  void aListenerThatFailsIsLoggedAndRunsOffTheMainThread() throws Throwable {
    during(
        new Scene(Kind.LATCH),
        () ->
            during(
                Freezes.watch(
                    LIMIT,
                    freeze -> {
                      throw new IllegalStateException("on " + Thread.currentThread().getName());
                    }),
                () -> Await.until("it is logged", () -> !logs.errors().isEmpty())));
    assertThat(logs.errors()).singleElement().asString().contains("on TThread freeze watch");
  }

  @Test
  void aClosedWatchEndsAndALimitMustBePositive() {
    Freezes watch = Freezes.watch();
    watch.close();
    watch.close();
    awaitSilence();
    assertThatIllegalArgumentException().isThrownBy(() -> Freezes.watch(Duration.ZERO));
  }

  @Test
  void aModalLoopIsNoFreeze() throws Throwable {
    SecondaryLoop loop = Toolkit.getDefaultToolkit().getSystemEventQueue().createSecondaryLoop();
    threads.start("caller", () -> TThread.synchronize(null, loop::enter));
    Thread main = dispatchThread();
    Await.until(
        "the loop is idle",
        () ->
            main.getState() == Thread.State.WAITING
                && Stream.of(main.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("pumpEventsForFilter"))
                && Stream.of(main.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("enter")));
    try {
      Deadlocks.setFreezeDelay(LIMIT);
      during(Freezes.watch(LIMIT, heard::add), FreezeTest::outlastLimit);
      Deadlocks.setFreezeDelay(NEVER);
      assertThat(Freezes.examine()).isEmpty();
    } finally {
      loop.exit();
    }
    awaitSilence();
    assertThat(heard).isEmpty();
    assertThat(reports()).isEmpty();
  }

  @Test
  void aConsoleMainThreadDoesNotFreeze() {
    Main.CONSOLE.run(
        () -> {
          Deadlocks.setFreezeDelay(LIMIT);
          Thread caller = threads.startBlocked("caller", () -> TThread.synchronize(null, () -> {}));
          outlastLimit();
          TThread.queue(null, () -> {});
          Deadlocks.setFreezeDelay(NEVER);
          Classes.checkSynchronize();
          threads.join(caller);
        });
    awaitSilence();
    assertThat(reports()).isEmpty();
  }

  /** Only time can show that nothing is said. The wait is one of ours, so patrols go on. */
  private static void outlastLimit() {
    new TEvent(true, false).waitFor(300);
  }
}
