package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ProblemCollectorTest {
  private final ProblemCollector collector = ProblemCollector.open();

  @AfterEach
  void close() {
    collector.close();
  }

  private List<String> take() {
    return collector.take().stream().map(ProblemCollector.Problem::text).toList();
  }

  @Test
  void onlyAnOpenCollectorKeepsAnything() {
    ProblemCollector.note("kept", null, null);
    assertThat(ProblemCollector.isAnyOpen()).isTrue();
    collector.close();
    assertThat(ProblemCollector.isAnyOpen()).isFalse();
    ProblemCollector.note("too late", null, null);
    assertThat(take()).containsExactly("kept");
    assertThat(take()).isEmpty();
  }

  @Test
  void anExceptionIsKeptOnceUnlessItWasExcused() {
    Throwable failure = new Throwable();
    AtomicBoolean excused = new AtomicBoolean();
    ProblemCollector.note("excused", failure, excused::get);
    excused.set(true);
    ProblemCollector.note("first", failure, () -> false);
    ProblemCollector.note("again", failure, null);
    ProblemCollector.note("other", new Throwable(), null);
    ProblemCollector.note("excused last", null, () -> true);
    assertThat(take()).containsExactly("first", "other");
  }

  @Test
  void aThousandAreKept() {
    IntStream.range(0, 1002).forEach(i -> ProblemCollector.note("again", null, null));
    assertThat(take()).hasSize(1000);
  }
}
