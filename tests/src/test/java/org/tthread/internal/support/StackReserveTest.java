package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Jvm;

/** A stack that is wrongly taken to be running out costs a deep wait three seconds a level. */
class StackReserveTest {
  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=1", Jvm.OPTIMIZED})
  void theVerdictOnAStackDoesNotDependOnTheCompiler(String mode) {
    assertThat(Jvm.run(Jvm.main(List.of(mode, "-Xbatch"), Program.class)).successOutput().lines())
        .containsSubsequence("200 KB: false", "600 KB: true");
  }

  @Test
  void roomIsFoundByTrying() {
    assertThat(StackReserve.hasRoom(10)).isTrue();
    assertThat(StackReserve.hasRoom(Integer.MAX_VALUE)).isFalse();
  }

  @Test
  void lessIsKeptOfASmallStackButNeverNothing() throws InterruptedException {
    List<Integer> frames = new ArrayList<>();
    Thread thread =
        new Thread(
            null,
            () -> {
              frames.add(StackReserve.ampleFrames());
              descendWhileRoomFor(2500, () -> frames.add(StackReserve.ampleFrames()));
              descendWhileRoomFor(400, () -> frames.add(StackReserve.ampleFrames()));
            },
            "asker",
            2 << 20);
    thread.start();
    thread.join();
    assertThat(frames.get(0)).isEqualTo(StackReserve.AMPLE_FRAMES);
    assertThat(frames.get(1)).isBetween(301, StackReserve.AMPLE_FRAMES - 1);
    assertThat(frames.get(2)).isEqualTo(300);
  }

  private static void descendWhileRoomFor(int frames, Runnable atBottom) {
    if (StackReserve.hasRoom(frames)) {
      descend(50, () -> descendWhileRoomFor(frames, atBottom));
    } else {
      atBottom.run();
    }
  }

  private static void descend(int levels, Runnable atBottom) {
    if (levels == 0) {
      atBottom.run();
    } else {
      descend(levels - 1, atBottom);
    }
  }

  static final class Program {
    private Program() {}

    public static void main(String[] arguments) throws InterruptedException {
      for (int i = 0; i < 200; i++) {
        StackReserve.hasRoom(StackReserve.AMPLE_FRAMES);
      }
      // HotSpot keeps about 100 KB of a stack for itself. Small first: libc reuses a larger stack.
      for (long size : List.of(200L, 600L)) {
        Runnable ask =
            () ->
                System.out.println(
                    size + " KB: " + StackReserve.hasRoom(StackReserve.AMPLE_FRAMES));
        Thread thread = new Thread(null, ask, "asker", size * 1024);
        thread.start();
        thread.join();
      }
    }
  }
}
