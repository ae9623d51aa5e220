package org.tthread.benchmarks;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rewrites the performance page's table, its chart and its data file, from result files. */
public final class Publish {
  private static final String BEGIN = "<!-- figures: written by tests/bench -->";
  private static final String END = "<!-- end of figures -->";

  private final List<Figure> figures;
  private final StringBuilder page = new StringBuilder();

  private Publish(List<Figure> figures) {
    this.figures = figures;
  }

  /** Takes the docs folder and the result files. */
  public static void main(String[] arguments) throws IOException {
    List<Figure> figures = new ArrayList<>();
    for (int i = 1; i < arguments.length; i++) {
      Files.readAllLines(Path.of(arguments[i])).stream().map(Figure::parse).forEach(figures::add);
    }
    Path file = Path.of(arguments[0], "performance.md");
    String text = Files.readString(file);
    Files.writeString(
        file,
        text.substring(0, text.indexOf(BEGIN))
            + BEGIN
            + '\n'
            + new Publish(figures).table()
            + '\n'
            + text.substring(text.indexOf(END)));
    Files.write(
        Path.of(arguments[0], "performance.tsv"),
        Stream.concat(
                Stream.of("run\twork\tsubject\tvalue\terror"),
                figures.stream().map(Figure::toString))
            .toList());
    Files.writeString(Path.of(arguments[0], "images", "ratios.svg"), Chart.of(figures));
  }

  private String table() {
    List<String> runs = Figure.runs(figures);
    page.append('\n');
    line("Work | Target, idle and busy", runs, run -> run);
    line("--- | ---", runs, run -> "---");
    for (Comparison row : Comparison.ALL) {
      line(
          row.label() + " | " + target(row.idleTarget()) + ", " + target(row.busyTarget()),
          runs,
          run -> cell(row, run));
    }
    return page.toString();
  }

  private static String target(double target) {
    return target > 0 ? number(target) : "none";
  }

  private String cell(Comparison row, String run) {
    if (!row.isIn(figures, run)) {
      return "";
    }
    Figure ratio = row.ratio(figures, run);
    return ratio.value() < row.target(run) ? "**" + withError(ratio) + "**" : withError(ratio);
  }

  private void line(String start, List<String> runs, Function<String, String> cell) {
    page.append(
        runs.stream().map(cell).collect(Collectors.joining(" | ", "| " + start + " | ", " |\n")));
  }

  private static String withError(Figure figure) {
    return number(figure.value())
        + (Double.isNaN(figure.error()) ? "" : " ± " + round(figure.error(), 2));
  }

  static String number(double value) {
    return round(value, 3);
  }

  private static String round(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }
}
