package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.kernel.TWaitResult.SIGNALED;
import static org.tthread.kernel.TWaitResult.TIMEOUT;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Threads;

class TCriticalSectionTest {
  @RegisterExtension final Threads threads = new Threads();
  private final TCriticalSection section = new TCriticalSection("cache");

  @Test
  void everyWayInIsOneHoldOfTheSameLock() {
    section.enter();
    section.acquire();
    assertThat(section.tryEnter()).isTrue();
    assertThat(section.waitFor()).isEqualTo(SIGNALED);
    section.guard().close();
    for (int holds = 4; holds > 0; holds--) {
      assertThat(threads.call(() -> section.waitFor(1))).isEqualTo(TIMEOUT);
      section.leave();
    }
    assertThat(threads.call(() -> section.tryEnter(Duration.ZERO))).isTrue();
  }

  @Test
  void enterAndLeaveCallTheOverridableMethods() {
    List<String> calls = new ArrayList<>();
    TCriticalSection traced =
        new TCriticalSection() {
          @Override
          public void acquire() {
            calls.add("acquire");
          }

          @Override
          public void release() {
            calls.add("release");
          }
        };
    traced.enter();
    traced.leave();
    assertThat(calls).containsExactly("acquire", "release");
  }

  @Test
  void misuseThrowsAndNamesTheSection() {
    assertThatThrownBy(section::leave)
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContaining("cache");
    section.enter();
    assertThatIllegalStateException().isThrownBy(section::free).withMessageContaining("cache");
    section.release();
    section.close();
    assertThatIllegalStateException().isThrownBy(section::enter).withMessageContaining("freed");
  }
}
