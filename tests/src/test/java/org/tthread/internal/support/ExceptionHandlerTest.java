package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Threads;

class ExceptionHandlerTest {
  @RegisterExtension final Logs logs = new Logs();
  @RegisterExtension final Threads threads = new Threads();

  private final List<Throwable> handled = new CopyOnWriteArrayList<>();
  private final Throwable failure = new Throwable("the call's");

  @AfterEach
  void restore() {
    ExceptionHandler.set(null);
  }

  @Test
  void aFailureIsNotedAndHandled() {
    Consumer<Throwable> handler = handled::add;
    ExceptionHandler.set(handler);
    ProblemCollector collector = ProblemCollector.open();
    ExceptionHandler.handle(failure);
    collector.close();
    assertThat(ExceptionHandler.get()).isSameAs(handler);
    assertThat(handled).containsExactly(failure);
    assertThat(collector.take())
        .extracting(ProblemCollector.Problem::cause)
        .containsExactly(failure);
  }

  @Test
  void withNoHandlerItIsUncaught() {
    ExceptionHandler.set(null);
    threads.run(
        () -> {
          Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> handled.add(e));
          ExceptionHandler.handle(failure);
        });
    assertThat(handled).containsExactly(failure);
  }

  @Test
  void ifTheHandlerFailsBothAreLogged() {
    ExceptionHandler.set(
        e -> {
          throw new AssertionError("the handler's");
        });
    ExceptionHandler.handle(failure);
    assertThat(logs.errors())
        .satisfiesExactly(
            first -> assertThat(first).contains("the handler's"),
            second -> assertThat(second).contains("the call's"));
  }
}
