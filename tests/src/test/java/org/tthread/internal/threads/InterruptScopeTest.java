package org.tthread.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.List;
import org.junit.jupiter.api.Test;

class InterruptScopeTest {
  private final InterruptScope scope = new InterruptScope();

  @Test
  void anInterruptReachesTheWorkAndEndsWithIt() {
    scope.open(false);
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
    scope.interrupt();
    assertThat(scope.close()).isTrue();
    assertThat(Thread.interrupted()).isFalse();
    scope.open(false);
    assertThat(scope.close()).isFalse();
  }

  @Test
  void anInterruptOutsideTheWorkWaitsForItAndComesOnce() {
    scope.open(false);
    scope.close();
    scope.interrupt();
    assertThat(Thread.interrupted()).isFalse();
    scope.open(false);
    assertThat(scope.close()).isTrue();
    scope.open(false);
    assertThat(scope.close()).isFalse();
  }

  @Test
  void workThatGoesOnGetsItsFlagBack() {
    scope.open(true);
    assertThat(scope.close()).isTrue();
  }

  @Test
  void explainsOnlyTheAnswersToItsOwnInterrupt() {
    List<Throwable> answers =
        List.of(
            new InterruptedException(),
            new ClosedByInterruptException(),
            new FileLockInterruptionException(),
            new IllegalStateException(new InterruptedIOException()));
    assertThat(answers).noneMatch(scope::explains);
    scope.interrupt();
    assertThat(answers).allMatch(scope::explains);
    Throwable ring = new IOException();
    ring.initCause(new IOException(ring));
    assertThat(scope.explains(ring)).isFalse();
    assertThat(scope.explains(new SocketTimeoutException())).isFalse();
  }
}
