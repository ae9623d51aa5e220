package org.tthread.benchmarks;

import com.google.common.base.Splitter;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.tthread.classes.TThread;

/** Runs the comparisons and probes that match a pattern on this JVM, into a result file. */
public final class Measure {
  /** On one core the compiler has to share it, and takes seconds over the calls. */
  private static final int CALL_WARMUPS = Runtime.getRuntime().availableProcessors() > 1 ? 12 : 36;

  private Measure() {}

  public static void main(String[] arguments) throws Exception {
    Predicate<String> selected = Pattern.compile(arguments[0]).asPredicate();
    long tokens = Work.calibrate();
    boolean loaded = Figure.isBusy() || TThread.isSingleProcessor();
    if (Figure.isBusy()) {
      new Crew().add(TThread.getProcessorCount(), () -> Work.perform(tokens));
    }
    try (PrintStream file = new PrintStream(arguments[1], StandardCharsets.UTF_8)) {
      Consumer<Figure> out =
          figure -> {
            System.out.println(figure);
            file.println(figure);
          };
      for (Comparison comparison : Comparison.ALL) {
        if (selected.test(comparison.label())
            && !(loaded && comparison.busyTarget() == Comparison.IDLE_ONLY)) {
          compare(comparison, tokens, out);
        }
      }
      for (Probe probe : Probe.values()) {
        // The probes are about latency and scale, which need idle cores to show.
        if (selected.test(probe.name()) && !loaded) {
          probe.fork(tokens, out);
        }
      }
    }
  }

  private static void compare(Comparison comparison, long tokens, Consumer<Figure> out)
      throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(comparison.benchmark().getName() + '.'))
            .threads(comparison.threads())
            .forks(Integer.getInteger("forks", 2))
            .warmupIterations(comparison.isCall() ? CALL_WARMUPS : 3)
            .warmupTime(TimeValue.milliseconds(150))
            .measurementIterations(5)
            .measurementTime(TimeValue.milliseconds(120))
            .timeUnit(TimeUnit.MICROSECONDS)
            .jvmArgsAppend("-Djava.awt.headless=true", "-D" + Work.PROPERTY + '=' + tokens)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    Splitter.on(' ')
        .omitEmptyStrings()
        .withKeyValueSeparator('=')
        .split(comparison.parameters())
        .forEach(options::param);
    for (RunResult run : new Runner(options.build()).run()) {
      Result<?> result = run.getPrimaryResult();
      out.accept(
          Figure.of(
              comparison.label(), result.getLabel(), result.getScore(), result.getScoreError()));
    }
  }
}
