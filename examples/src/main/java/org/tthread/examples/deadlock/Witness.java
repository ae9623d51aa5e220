package org.tthread.examples.deadlock;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.tthread.diagnostics.Deadlocks;
import org.tthread.diagnostics.Freeze;
import org.tthread.diagnostics.Freezes;

/** Catches the report of one freeze, and says when the example may end that freeze. */
final class Witness implements AutoCloseable {
  private static final long LONGEST_LIMIT_MS = 5_000;
  private static final long PATIENCE_MS = 20_000;

  private final CompletableFuture<String> report = new CompletableFuture<>();
  private final CompletableFuture<String> release;
  private final Freezes watch;

  Witness(Predicate<Freeze> expected, Duration hold) {
    // The window must thaw even if warnings are switched off, or if no report comes.
    long limitMs = Math.max(1, Math.min(Deadlocks.getFreezeDelay().toMillis(), LONGEST_LIMIT_MS));
    release =
        report
            .completeOnTimeout(
                "The expected report did not come; see the log.",
                PATIENCE_MS,
                TimeUnit.MILLISECONDS)
            .thenApplyAsync(
                text -> text,
                CompletableFuture.delayedExecutor(hold.toMillis(), TimeUnit.MILLISECONDS));
    watch =
        Freezes.watch(
            Duration.ofMillis(limitMs),
            freeze -> {
              if (expected.test(freeze)) {
                report.complete(freeze.report());
              }
            });
  }

  /** Gives the report, once the freeze has been held for long enough. */
  CompletableFuture<String> release() {
    return release;
  }

  @Override
  public void close() {
    watch.close();
  }
}
