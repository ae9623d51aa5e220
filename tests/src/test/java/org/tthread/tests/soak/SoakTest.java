package org.tthread.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Jvm;

/** {@code -Dlong=true} runs the long form, and {@code -Dseed=N} another sequence. */
class SoakTest {
  @Test
  void everyCallIsAccountedForAndTheHeapStaysFlat() {
    boolean full = Boolean.getBoolean("long");
    ProcessBuilder soak =
        Jvm.main(
            List.of(Jvm.OPTIMIZED, "-Xmx256m"),
            Soak.class,
            System.getProperty("seed", "1"),
            full ? "100000000" : "500000",
            full ? "100000" : "1000",
            full ? "10000" : "200");
    try (Jvm jvm = new Jvm(soak)) {
      String report = jvm.awaitExit(Duration.ofMinutes(full ? 30 : 2)).successOutput();
      System.out.print(report);
      assertThat(report).contains("Heap by round");
    }
  }
}
