package org.tthread.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Rewrites the performance page's table from the data file beside it. */
public final class Publish {
  private static final String BEGIN = "<!-- figures: written by tests/bench -->";
  private static final String END = "<!-- end of figures -->";

  private Publish() {}

  /** Takes the docs folder. */
  public static void main(String[] arguments) throws IOException {
    List<Figure> figures =
        Files.readAllLines(Path.of(arguments[0], "performance.tsv")).stream()
            .skip(1)
            .map(Figure::parse)
            .toList();
    List<String> runs = figures.stream().map(Figure::run).distinct().toList();
    StringBuilder table =
        new StringBuilder(
            "\n\n"
                + line("Work | Best peer", runs, run -> run)
                + line("--- | ---", runs, run -> "---"));
    for (Row row : Row.ALL) {
      Map<String, Figure> byRun = new LinkedHashMap<>();
      figures.stream()
          .filter(figure -> figure.label().equals(row.label()))
          .forEach(figure -> byRun.put(figure.run(), figure));
      String peers =
          byRun.values().stream().map(Figure::subject).distinct().collect(Collectors.joining(", "));
      table.append(line(row.label() + " | " + peers, runs, run -> cell(byRun.get(run))));
    }
    Path page = Path.of(arguments[0], "performance.md");
    String text = Files.readString(page);
    Files.writeString(
        page,
        text.substring(0, text.indexOf(BEGIN))
            + BEGIN
            + table
            + '\n'
            + text.substring(text.indexOf(END)));
  }

  private static String cell(Figure figure) {
    if (figure == null) {
      return "";
    }
    String value = Figure.round(figure.value(), figure.value() < 1 ? 2 : 3);
    return (figure.value() < figure.target() ? "**" + value + "**" : value)
        + " ± "
        + Math.round(100 * figure.error())
        + " %"
        + (figure.target() > 0 ? " (" + Figure.round(figure.target(), 3) + ")" : "");
  }

  private static String line(String start, List<String> runs, Function<String, String> cell) {
    return runs.stream().map(cell).collect(Collectors.joining(" | ", "| " + start + " | ", " |\n"));
  }
}
