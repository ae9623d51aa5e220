package org.tthread.examples.checksums;

import java.util.Locale;
import org.tthread.examples.checksums.View.Checksum;

/** The totals of a scan. Only the main thread changes them. */
final class Tally {
  private int files;
  private long bytes;
  private int duplicates;
  private int failures;

  void add(Checksum checksum) {
    files++;
    bytes += checksum.size();
    if (checksum.duplicateOf() != null) {
      duplicates++;
    }
  }

  void addFailure() {
    failures++;
  }

  boolean hasFailures() {
    return failures > 0;
  }

  @Override
  public String toString() {
    return "%s, %s, %s, %s"
        .formatted(
            count(files, "file"),
            count(bytes, "byte"),
            count(duplicates, "duplicate"),
            count(failures, "error"));
  }

  private static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
