package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings("deprecation")
class ThreadIdsTest {
  private static class Liar extends Thread {
    @Override
    public long getId() {
      return 1;
    }

    long realId() {
      return super.getId();
    }
  }

  private static final class SecondLiar extends Liar {
    @Override
    public long getId() {
      return 2;
    }
  }

  @Test
  void anHonestThreadIsBelieved() {
    for (Thread thread : List.of(new Thread(), new Thread() {})) {
      assertThat(ThreadIds.of(thread)).isEqualTo(thread.getId());
      assertThat(ThreadIds.isDisguised(thread)).isFalse();
    }
  }

  @Test
  void overridesAreSeenThrough() {
    for (Liar liar : List.of(new Liar(), new SecondLiar())) {
      assertThat(ThreadIds.of(liar)).isEqualTo(liar.realId());
      assertThat(ThreadIds.isDisguised(liar)).isEqualTo(Runtime.version().feature() < 19);
    }
  }
}
