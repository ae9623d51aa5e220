package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.EThread;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Jvm;

class MemoryFaultTest {
  /** The serial collector hands out the very last byte, and gives back exactly what is dropped. */
  private static final List<String> SMALL_HEAP =
      List.of(
          Jvm.OPTIMIZED, "-Xmx8m", "-XX:+UseSerialGC", "-XX:-UseTLAB", "-XX:MarkSweepDeadRatio=0");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CriticalSection",
        "TMonitor",
        "MutexLock",
        "readBehindWriter",
        "writeBehindReader",
        "promotion",
        "firstSynchronize",
        "synchronize"
      })
  void aFullHeapBreaksNothing(String scenario) {
    assertThat(Jvm.run(Jvm.main(SMALL_HEAP, FullHeap.class, scenario)).successOutput())
        .contains("survived");
  }

  @Test
  void aFloodAgainstAStalledMainThreadIsRefusedAndLosesNothing() {
    assertThat(Jvm.run(Jvm.main(List.of("-Xmx256m"), Flood.class)).successOutput())
        .contains(
            "the main thread is running none of them", "accepted 1000000, ran in order 1000000");
  }

  static final class Flood {
    private static int accepted;
    private static int ranInOrder;

    public static void main(String[] args) throws InterruptedException {
      Classes.initThreadSynchronization();
      Thread sender = new Thread(Flood::send);
      sender.start();
      sender.join();
      Classes.checkSynchronize();
      System.out.println("accepted " + accepted + ", ran in order " + ranInOrder);
    }

    private static void send() {
      try {
        while (true) {
          int number = accepted;
          String line = "A line for the log window, number " + number;
          TThread.queue(null, () -> ranInOrder += number == ranInOrder && !line.isEmpty() ? 1 : -1);
          accepted++;
        }
      } catch (EThread e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
