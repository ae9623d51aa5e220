package org.tthread.benchmarks;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.benchmarks.Row.Condition;

/** Measures the rows and probes that match a pattern, on this JDK, and prints a line for each. */
public final class Measure {
  private static final int FEWEST_JVMS = Integer.getInteger("fewest", 4);
  private static final int MOST_JVMS = Integer.getInteger("most", 8);

  /** A JVM that only starts is cheap, and its time varies much. */
  private static final int MOST_FIRST_USES = 40;

  private final Condition condition;
  private final long tokens = Work.calibrate();

  private Measure(Condition condition) {
    this.condition = condition;
  }

  /** Takes the condition and the pattern. For one core, the caller confines this process. */
  public static void main(String[] arguments) throws Exception {
    Measure measure = new Measure(Condition.valueOf(arguments[0]));
    Predicate<String> selected = Pattern.compile(arguments[1]).asPredicate();
    if (measure.condition == Condition.BUSY) {
      new Crew().add(Runtime.getRuntime().availableProcessors(), () -> Work.perform(100_000));
    }
    for (Row row : Row.ALL) {
      if (selected.test(row.label()) && row.targets().containsKey(measure.condition)) {
        System.out.println(measure.compare(row));
      }
    }
    for (Probe probe : Probe.values()) {
      // The probes are about latency and scale, which need idle cores to show.
      if (selected.test("probe " + probe) && measure.condition == Condition.IDLE) {
        for (String subject : probe.subjects) {
          for (String[] cells : measure.fork(null, Probe.class, probe.name(), subject)) {
            System.out.println(
                new Figure(
                    measure.run(),
                    cells[0],
                    subject,
                    Double.parseDouble(cells[1]),
                    Double.NaN,
                    0,
                    "one run"));
          }
        }
      }
    }
  }

  private String run() {
    return "JDK "
        + Runtime.version().feature()
        + ", "
        + condition.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Adds JVMs until the ratio to the best peer is known well enough. */
  private Figure compare(Row row) throws IOException, InterruptedException {
    Map<String, Estimate> peers = new HashMap<>();
    Estimate ourNanos = new Estimate();
    boolean quick = row.label().startsWith("The first") && condition == Condition.IDLE;
    for (int jvms = 1; ; jvms++) {
      for (String[] cells : sample(row, jvms)) {
        peers.computeIfAbsent(cells[0], peer -> new Estimate()).add(Double.parseDouble(cells[1]));
        ourNanos.add(Math.log(Double.parseDouble(cells[2])));
      }
      var best =
          Collections.min(peers.entrySet(), Comparator.comparing(peer -> peer.getValue().ratio()));
      Estimate estimate = best.getValue();
      boolean known = estimate.error() <= (condition == Condition.BUSY ? 0.25 : 0.1);
      if ((known && jvms >= FEWEST_JVMS * (quick ? 3 : 1))
          || jvms >= (quick ? MOST_FIRST_USES : MOST_JVMS)) {
        String note = jvms + " JVMs; ours takes " + Figure.round(ourNanos.ratio(), 3) + " ns";
        return new Figure(
            run(),
            row.label(),
            best.getKey(),
            estimate.ratio(),
            estimate.error(),
            row.targets().get(condition),
            note);
      }
    }
  }

  /** Returns, for each peer, its name, the logarithm of a ratio, and our time. */
  private List<String[]> sample(Row row, int number) throws IOException, InterruptedException {
    if (row.trial() instanceof Row.Cold cold) {
      boolean ofRelease = cold.peer().equals(Row.RELEASE);
      double[] nanos = new double[2];
      for (int turn = 0; turn < 2; turn++) {
        int side = (turn + number) % 2;
        String release = side == 1 && ofRelease ? System.getProperty("release") : null;
        String subject = side == 0 || ofRelease ? cold.ours() : cold.peer();
        nanos[side] =
            Double.parseDouble(fork(release, cold.main(), subject.split(" ", -1)).get(0)[0]);
      }
      return List.<String[]>of(
          new String[] {
            cold.peer().split(" \\d", -1)[0], "" + Math.log(nanos[1] / nanos[0]), "" + nanos[0]
          });
    }
    return fork(null, Turns.class, "" + Row.ALL.indexOf(row));
  }

  /**
   * Runs a JVM, with another jar in place of the library if one is given, and returns its cells.
   */
  private List<String[]> fork(String library, Class<?> main, String... arguments)
      throws IOException, InterruptedException {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> library != null && entry.contains("tthread-rtl") ? library : entry)
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                "-D" + Work.PROPERTY + '=' + tokens,
                "-DwarmUpPercent="
                    + switch (condition) {
                      case IDLE -> 100;
                      case BUSY -> 130;
                      case ONE_CORE -> 350;
                    },
                "-Djava.awt.headless=" + (main != Flood.class),
                main.getName()));
    command.addAll(List.of(arguments));
    Process jvm =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (BufferedReader lines = jvm.inputReader()) {
      List<String[]> cells = lines.lines().map(line -> line.split("\t", -1)).toList();
      if (jvm.waitFor() != 0) {
        throw new IllegalStateException("This failed: " + command);
      }
      return cells;
    }
  }
}
