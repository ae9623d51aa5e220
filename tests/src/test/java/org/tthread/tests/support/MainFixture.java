package org.tthread.tests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.forms.Application;

/** Runs each test with the most eager detector, and restores the defaults. */
public abstract class MainFixture {
  /** Long enough for a waiter to look for a deadlock several times. */
  public static final long SEVERAL_LOOKS_MS = 30;

  @RegisterExtension public final Logs logs = new Logs();
  @RegisterExtension public final Threads threads = new Threads();

  public final List<Throwable> reported = new CopyOnWriteArrayList<>();
  private final Duration defaultDelay = Deadlocks.getDelay();

  @BeforeEach
  void prepare() {
    Main.reset();
    Deadlocks.setDelay(Duration.ZERO);
    Application.setOnException(reported::add);
  }

  @AfterEach
  void restore() {
    Deadlocks.setDelay(defaultDelay);
    Main.reset();
    assertThat(reported).isEmpty();
  }

  /** Returns 0 to {@code count - 1}. */
  public static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }
}
