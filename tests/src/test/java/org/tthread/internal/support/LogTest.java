package org.tthread.internal.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.tthread.diagnostics.Checks;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;

/** Whatever goes wrong in logging, the report is not lost. */
class LogTest {
  @RegisterExtension final Logs logs = new Logs();

  private final PrintStream usualErr = System.err;
  private final Consumer<Runnable> usualStarter = Log.starter;
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final ProblemCollector collector = ProblemCollector.open();
  private final Logger logger = (Logger) LoggerFactory.getLogger("org.tthread");
  private final Throwable crash = new IllegalStateException("the disk is full");
  private volatile Consumer<String> onAppend = message -> {};
  private final AppenderBase<ILoggingEvent> appender =
      new AppenderBase<>() {
        @Override
        @SuppressWarnings("UnsynchronizedOverridesSynchronized")
        public void doAppend(ILoggingEvent event) {
          onAppend.accept(event.getFormattedMessage());
        }

        @Override
        protected void append(ILoggingEvent event) {}
      };

  @BeforeEach
  void capture() {
    System.setErr(new PrintStream(err, true, UTF_8));
    logger.addAppender(appender);
  }

  @AfterEach
  void restore() {
    logger.detachAppender(appender);
    System.setErr(usualErr);
    Log.starter = usualStarter;
    collector.close();
  }

  private String printed() {
    return err.toString(UTF_8);
  }

  private List<String> problems() {
    return collector.take().stream().map(ProblemCollector.Problem::text).toList();
  }

  @Test
  void anErrorIsLoggedOnceAndNoted() {
    Log.error("{} of {}", "100% {}", new Thread("a\nb"), crash);
    assertThat(logs.errors()).singleElement().asString().contains("the disk is full");
    assertThat(problems()).containsExactly("100% {} of thread \"a\\nb\"");
    assertThat(printed()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "a\nb"})
  void theProviderSeesTheLoggingThreadUnderASafeName(String name) throws InterruptedException {
    List<String> seen = new CopyOnWriteArrayList<>();
    onAppend = message -> seen.add(Thread.currentThread().getName());
    Thread thread = new Thread(() -> Log.error("crashed", crash), name);
    thread.start();
    thread.join();
    assertThat(seen).containsExactly(name.equals("plain") ? name : "\"a\\nb\"");
    assertThat(thread.getName()).isEqualTo(name);
  }

  @Test
  void aLateErrorIsNotNotedAgainAndAMisuseIsAWarning() {
    Log.lateError("late", crash);
    Log.misuse("wrong");
    assertThat(logs.errors()).singleElement().asString().startsWith("late");
    assertThat(logs.warnings()).singleElement().asString().startsWith("wrong").contains("the call");
    assertThat(problems()).containsExactly("wrong");
    assertThat(printed()).isEmpty();
  }

  /** SLF4J's own states: 1 while it is starting, and 4 once it has found no provider. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void withoutAProviderTheReportGoesToStandardError(int state) throws ReflectiveOperationException {
    java.lang.reflect.Field field = LoggerFactory.class.getDeclaredField("INITIALIZATION_STATE");
    field.setAccessible(true);
    int usual = field.getInt(null);
    field.setInt(null, state);
    long start = System.nanoTime();
    try {
      Log.error("It failed", crash);
    } finally {
      field.setInt(null, usual);
    }
    assertThat(err.toString(UTF_8)).contains("ERROR org.tthread - It failed", "the disk is full");
    assertThat(System.nanoTime() - start).isGreaterThan(state == 1 ? 300_000_000 : 0);
  }

  @Test
  void whatAnAppenderThrowsSendsTheReportToStandardError() {
    onAppend =
        message -> {
          throw new AssertionError();
        };
    Log.error("crashed", crash);
    Log.warnAsync("slow");
    Await.until("the warning is printed", () -> printed().contains("WARN org.tthread - slow"));
    assertThat(printed()).contains("ERROR org.tthread - crashed", "the disk is full");
    assertThat(problems()).containsExactly("crashed");
  }

  @Test
  void withNoThreadToBeHadReportsGoToStandardError() {
    Log.starter =
        body -> {
          throw new OutOfMemoryError("unable to create native thread");
        };
    Log.errorAsync("deadlock");
    Log.warnAsync("slow");
    assertThat(Log.async(() -> {})).isFalse();
    assertThat(printed().lines())
        .containsExactly("ERROR org.tthread - deadlock", "WARN org.tthread - slow");
    assertThat(problems()).containsExactly("deadlock");
    assertThat(nanosFor(Log::flush)).as("nothing is left to wait for").isLessThan(4_000_000_000L);
  }

  private static long nanosFor(Runnable action) {
    long start = System.nanoTime();
    action.run();
    return System.nanoTime() - start;
  }

  @SuppressWarnings({"serial", "OverrideThrowableToString"})
  private static class Unprintable extends RuntimeException {
    Unprintable(Throwable cause) {
      super("its message", cause);
    }

    @Override
    public String toString() {
      throw new AssertionError();
    }
  }

  @Test
  void anExceptionThatCannotBePrintedIsReportedAllTheSame() {
    try (Checks checks = Checks.start()) {
      Log.error("{} and {}", "this", new Unprintable(null), new Unprintable(crash));
      assertThat(checks.takeProblems())
          .singleElement()
          .asString()
          .contains("Unprintable: its message");
    }
    assertThat(printed())
        .contains(
            "this and " + Unprintable.class.getName(),
            "Unprintable: its message",
            "the disk is full");
    assertThat(logs.errors()).singleElement().asString().contains("Unprintable: its message");
  }

  @Test
  @SuppressWarnings("serial")
  void aStandInHasTheStackAndSoManyCauses() {
    Throwable ring =
        new Unprintable(null) {
          @Override
          public synchronized Throwable getCause() {
            return this;
          }

          @Override
          public String getMessage() {
            throw new AssertionError();
          }
        };
    Throwable standIn = Log.printable(ring);
    assertThat(standIn).hasMessage(ring.getClass().getName());
    assertThat(standIn.getStackTrace()).isEqualTo(ring.getStackTrace());
    assertThat(Stream.iterate(standIn, each -> each != null, Throwable::getCause).count())
        .isEqualTo(9);
    assertThat(Log.printable(crash)).isSameAs(crash);
  }

  @Test
  void reportsKeepTheirOrderAndFlushWaitsForThem() {
    List<String> written = new CopyOnWriteArrayList<>();
    Thread caller = Thread.currentThread();
    Log.flush();
    AtomicBoolean flushing = new AtomicBoolean();
    assertThat(
            Log.async(
                () -> {
                  Await.until(
                      "the caller waits",
                      () -> flushing.get() && caller.getState() == Thread.State.TIMED_WAITING);
                  written.add("first");
                }))
        .isTrue();
    onAppend = written::add;
    Log.warnAsync("second");
    flushing.set(true);
    assertThat(nanosFor(Log::flush)).isLessThan(4_000_000_000L);
    assertThat(written).containsExactly("first", "second");
  }

  @Test
  void anErrorWaitsForAStuckLogButNotForGood() {
    CountDownLatch unstuck = new CountDownLatch(1);
    onAppend = message -> Await.open(unstuck);
    assertThat(nanosFor(() -> Log.errorAsync("deadlock"))).isBetween(300_000_000L, 20_000_000_000L);
    unstuck.countDown();
    Log.flush();
    assertThat(logs.errors()).singleElement().asString().startsWith("deadlock");
  }

  @ParameterizedTest
  @CsvSource({"api, ERROR org.tthread - ", "api simple, ] ERROR org.tthread - ", "api nop,"})
  void slf4j17IsUsedIfItHasAProvider(String parts, String prefix) {
    Path jars = Jvm.ROOT.resolve("tests/target/slf4j-1.7");
    String path =
        Stream.concat(
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .filter(entry -> !entry.matches(".*(slf4j|logback|tthread-examples)[^/]*")),
                Stream.of(parts.split(" "))
                    .map(part -> jars.resolve("slf4j-" + part + ".jar").toString()))
            .collect(Collectors.joining(File.pathSeparator));
    Jvm.Result result =
        Jvm.run(Jvm.java("-Djava.awt.headless=true", "-cp", path, Crashes.class.getName()));
    assertThat(result.successOutput()).contains("problems: 2");
    if (prefix == null) {
      assertThat(result.err()).isEmpty();
    } else {
      assertThat(result.err())
          .containsOnlyOnce(prefix + " crashed")
          .containsOnlyOnce(prefix + " deadlock")
          .contains("the disk is full");
    }
  }

  static final class Crashes {
    private Crashes() {}

    public static void main(String[] arguments) {
      try (Checks checks = Checks.start()) {
        Log.error("crashed", new IllegalStateException("the disk is full"));
        Log.errorAsync("deadlock");
        System.out.println("problems: " + checks.takeProblems().size());
      }
    }
  }
}
