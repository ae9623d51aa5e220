package org.tthread.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * One line of the data file.
 *
 * @param error a share of the value, or NaN for a single run
 * @param target 0 for none
 */
record Figure(
    String run,
    String label,
    String subject,
    double value,
    double error,
    double target,
    String note) {

  static Figure parse(String line) {
    String[] cells = line.split("\t", -1);
    return new Figure(
        cells[0],
        cells[1],
        cells[2],
        Double.parseDouble(cells[3]),
        Double.parseDouble(cells[4]),
        Double.parseDouble(cells[5]),
        cells[6]);
  }

  static String round(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(digits)).stripTrailingZeros().toPlainString()
        : "NaN";
  }

  @Override
  public String toString() {
    return String.join(
        "\t", run, label, subject, round(value, 3), round(error, 2), round(target, 3), note);
  }
}
