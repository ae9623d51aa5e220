package org.tthread.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.syncobjs.TCriticalSection;

class LockedLambdaTest {
  private static void fail() {
    throw new IllegalStateException("inside");
  }

  @Test
  void aSectionIsHeldDuringTheActionAndLeftHoweverThatEnds() {
    CriticalSection section = new CriticalSection();
    assertThat(section.getLocked(section::getRecursionCount)).isOne();
    section.runLocked(() -> assertThat(section.getRecursionCount()).isOne());
    assertThatThrownBy(() -> section.runLocked(LockedLambdaTest::fail)).hasMessage("inside");
    assertThat(section.getLockCount()).isEqualTo(-1);
  }

  @Test
  void aSubclassSeesBothSteps() {
    List<String> steps = new ArrayList<>();
    TCriticalSection section =
        new TCriticalSection() {
          @Override
          public void acquire() {
            steps.add("acquire");
          }

          @Override
          public void release() {
            steps.add("release");
          }
        };
    assertThat(section.getLocked(() -> steps.add("get"))).isTrue();
    assertThatThrownBy(() -> section.runLocked(LockedLambdaTest::fail)).hasMessage("inside");
    assertThat(steps).containsExactly("acquire", "get", "release", "acquire", "release");
  }
}
