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

/** Rewrites the figures in the performance page, and its chart, from result files. */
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
            + new Publish(figures).tables()
            + '\n'
            + text.substring(text.indexOf(END)));
    Files.writeString(Path.of(arguments[0], "images", "ratios.svg"), Chart.of(figures));
  }

  private String tables() {
    List<String> runs = Figure.runs(figures);
    header("Ratios to the best peer", "Work | Target", runs);
    for (Comparison row : Comparison.ALL) {
      line(
          row.label()
              + " | "
              + (row.target() == Comparison.NO_TARGET ? "none" : number(row.target())),
          runs,
          run -> {
            Figure ratio = row.ratio(figures, run);
            return ratio.value() < row.target() ? "**" + withError(ratio) + "**" : withError(ratio);
          });
    }
    header("Operations a microsecond", "Work", runs);
    for (Comparison row : Comparison.ALL) {
      line(row.label(), runs, run -> cell(row.label(), run));
    }
    List<String> compared = Comparison.ALL.stream().map(Comparison::label).toList();
    List<Figure> probes =
        figures.stream().filter(figure -> !compared.contains(figure.label())).toList();
    header("Latency, idling and scale", "Measure", Figure.runs(probes));
    for (String label : probes.stream().map(Figure::label).distinct().toList()) {
      line(label, Figure.runs(probes), run -> cell(label, run));
    }
    return page.toString();
  }

  private String cell(String label, String run) {
    return figures.stream()
        .filter(figure -> figure.label().equals(label) && figure.run().equals(run))
        .map(figure -> figure.subject() + ": " + withError(figure))
        .collect(Collectors.joining("<br>"));
  }

  private void header(String title, String columns, List<String> runs) {
    page.append("\n### ").append(title).append("\n\n");
    line(columns, runs, run -> run);
    line(columns.replaceAll("[^| ]+( [^| ]+)*", "---"), runs, run -> "---");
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
