package org.tthread.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;

/** The ratios as an SVG bar chart on a logarithmic axis. */
final class Chart {
  private static final List<String> COLOURS =
      List.of("#1f6fb5", "#8fbde6", "#c46f08", "#f0bd7a", "#8a8f98");
  private static final int WIDTH = 900;
  private static final int ONE = 420;
  private static final int DECADE = 190;
  private static final int TOP = 56;
  private static final int ROW = 34;
  private static final int BAR = 6;

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  static String of(List<Figure> figures) {
    Chart chart = new Chart();
    List<String> runs = Figure.runs(figures);
    int bottom = TOP + ROW * Comparison.ALL.size();
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>",
        WIDTH, bottom + 8);
    chart.add("<rect width='100%%' height='100%%' fill='white'/>");
    chart.add("<text x='8' y='20' font-weight='bold'>Times as fast as the best peer </text>");
    for (int i = 0; i < runs.size(); i++) {
      chart.add(
          "<text x='%d' y='20' fill='%s' font-weight='bold'>%s</text>",
          ONE - 70 + 105 * i, COLOURS.get(i), runs.get(i));
    }
    for (double tick : new double[] {0.5, 1, 2, 5, 10, 20, 50, 100}) {
      chart.add(
          "<rect x='%d' y='%d' width='1' height='%d' fill='#ccc'/>",
          x(tick), TOP - 4, bottom - TOP);
      chart.add(
          "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
          x(tick), TOP - 10, Publish.number(tick));
    }
    for (int i = 0; i < Comparison.ALL.size(); i++) {
      chart.row(Comparison.ALL.get(i), TOP + i * ROW, figures, runs);
    }
    chart.add("</svg>");
    return chart.svg.toString();
  }

  private void row(Comparison row, int y, List<Figure> figures, List<String> runs) {
    add("<text x='8' y='%d'>%s</text>", y + 3 * BAR, row.label());
    for (int i = 0; i < runs.size(); i++) {
      if (!row.isIn(figures, runs.get(i))) {
        continue;
      }
      int end = x(row.ratio(figures, runs.get(i)).value());
      add(
          "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>",
          Math.min(ONE, end),
          y + i * BAR,
          Math.max(1, Math.abs(end - ONE)),
          BAR - 1,
          COLOURS.get(i));
    }
  }

  private static int x(double ratio) {
    return ONE + (int) Math.round(DECADE * Math.log10(ratio));
  }

  @FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
