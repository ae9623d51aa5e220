package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Application;
import org.tthread.tests.support.Jvm;

/** In a JVM of its own, since libc would reuse a larger stack. */
class SmallStackTest {
  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-Xmixed"})
  void nestedCallsNeitherCrawlNorOverflow(String mode) {
    assertThat(Jvm.run(Jvm.main(List.of(mode, "-Xss256k"), Program.class)).successOutput())
        .contains("all ended");
  }

  static final class Program {
    private static int ended;

    private Program() {}

    public static void main(String[] arguments) {
      Classes.initThreadSynchronization();
      Application.setOnException(e -> Runtime.getRuntime().halt(1));
      // At three seconds a level, these would outlast the test's patience.
      CompletableFuture<String> last = new CompletableFuture<>();
      run(48, () -> Application.waitFor(last), () -> last.complete("done"));
      run(2000, Classes::checkSynchronize, () -> {});
      System.out.println("all ended");
    }

    private static void run(int count, Runnable call, Runnable last) {
      ended = 0;
      for (int i = 0; i < count; i++) {
        TThread.forceQueue(
            null,
            () -> {
              call.run();
              ended++;
            });
      }
      TThread.forceQueue(null, last);
      while (ended < count) {
        Classes.checkSynchronize(100);
      }
    }
  }
}
