package org.tthread.benchmarks;

import java.util.List;

/** One measured number, as a line of a result file. The error is NaN where there is none. */
record Figure(String run, String label, String subject, double value, double error) {
  static final String BUSY = ", busy";
  static final String ONE_CORE = ", one core";

  /** Whether this run has a spinning thread on each core. */
  static boolean isBusy() {
    return Boolean.getBoolean("busy");
  }

  static Figure of(String label, String subject, double value, double error) {
    int cores = Runtime.getRuntime().availableProcessors();
    return new Figure(
        "JDK " + Runtime.version().feature() + (cores == 1 ? ONE_CORE : isBusy() ? BUSY : ""),
        label,
        subject,
        value,
        error);
  }

  static List<String> runs(List<Figure> figures) {
    return figures.stream().map(Figure::run).distinct().toList();
  }

  static Figure parse(String line) {
    String[] fields = line.split("\t", -1);
    return new Figure(
        fields[0],
        fields[1],
        fields[2],
        Double.parseDouble(fields[3]),
        Double.parseDouble(fields[4]));
  }

  @Override
  public String toString() {
    return run + '\t' + label + '\t' + subject + '\t' + (float) value + '\t' + (float) error;
  }
}
