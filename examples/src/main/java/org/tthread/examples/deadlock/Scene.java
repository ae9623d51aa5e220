package org.tthread.examples.deadlock;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The three freezes. The library breaks the first, and only explains the others. */
enum Scene {
  SECTION(
      "Deadlock on a critical section",
      hold -> SectionDeadlock.provoke(),
      "Broken: the worker caught an EDeadlock and left the section. The exception says:",
      "leave the lock before calling synchronize, or call queue, which does not wait."),
  MONITOR(
      "Deadlock through synchronized",
      MonitorDeadlock::provoke,
      "Only explained: it was this example that ended it, by an interrupt. The report says:",
      "leave the synchronized block before calling invokeAndWait, or call invokeLater."),
  SLOW(
      "Slow handler",
      SlowHandler::provoke,
      "Only explained: the handler went on until it had been reported. The report says:",
      "do the work in a TThread or a TTask, and queue the result.");

  /** One line about the recovery, and what there is to read afterwards. */
  record Outcome(String status, String text) {}

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // They have no state.
  private final Function<Duration, String> freeze;

  private final String preface;
  private final String fix;

  Scene(String title, Function<Duration, String> freeze, String preface, String fix) {
    this.title = title;
    this.freeze = freeze;
    this.preface = preface;
    this.fix = fix;
  }

  /** Freezes the calling thread. One that is only explained outlasts its report by {@code hold}. */
  Outcome play(Duration hold) {
    long start = System.nanoTime();
    String report = freeze.apply(hold);
    return new Outcome(
        "Recovered after " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + " ms.",
        preface + "\n\n" + report + "\n\nThe fix: " + fix);
  }
}
