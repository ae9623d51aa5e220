package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecentStallsTest {
  private static final long MS = 1_000_000;
  private static final long LIMIT = 2000 * MS;

  private final RecentStalls recent = new RecentStalls();
  private long now;

  /** Plays a minute of stalls, and returns how often they are reported. */
  private int play(long stallMs, long gapMs) {
    int reports = 0;
    for (long end = now + 60_000 * MS; now < end; now += gapMs * MS) {
      now += stallMs * MS;
      if (recent.describeIfDue(now, stallMs * MS, LIMIT) != null) {
        recent.markReported();
        reports++;
      }
      recent.add(now, stallMs * MS, List.of(), LIMIT);
    }
    return reports;
  }

  @ParameterizedTest
  @CsvSource({
    "1200, 100, 1",
    "250, 50, 1",
    "1900, 10, 1",
    "1000, 1000, 0",
    "1900, 6000, 0",
    "80, 1, 0"
  })
  void onlyFeltStallsThatTakeMostOfTheTimeAreReportedAndOnce(
      long stallMs, long gapMs, int reports) {
    assertThat(play(stallMs, gapMs)).isEqualTo(reports);
  }

  @Test
  void afterACalmTheyAreNewsAgain() {
    play(1200, 100);
    now += 10_000 * MS;
    assertThat(play(1200, 100)).isOne();
  }
}
