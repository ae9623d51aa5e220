package org.tthread.syncobjs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class TInterlockedTest {

  @Test
  void ints() {
    AtomicInteger target = new AtomicInteger(5);
    assertThat(TInterlocked.increment(target)).isEqualTo(6);
    assertThat(TInterlocked.add(target, 4)).isEqualTo(10);
    assertThat(TInterlocked.decrement(target)).isEqualTo(9);
    assertThat(TInterlocked.exchange(target, 1)).isEqualTo(9);
    assertThat(TInterlocked.compareExchange(target, 1, 2)).isEqualTo(1);
    assertThat(TInterlocked.compareExchange(target, 7, 1)).isEqualTo(1);
    assertThat(target.get()).isEqualTo(7);
  }

  @Test
  void longs() {
    AtomicLong target = new AtomicLong(5);
    assertThat(TInterlocked.increment(target)).isEqualTo(6);
    assertThat(TInterlocked.add(target, 4)).isEqualTo(10);
    assertThat(TInterlocked.decrement(target)).isEqualTo(9);
    assertThat(TInterlocked.exchange(target, 1)).isEqualTo(9);
    assertThat(TInterlocked.compareExchange(target, 1, 2)).isEqualTo(1);
    assertThat(TInterlocked.compareExchange(target, 7, 1)).isEqualTo(1);
    assertThat(TInterlocked.read(target)).isEqualTo(7);
  }

  @Test
  void references() {
    AtomicReference<String> target = new AtomicReference<>("a");
    assertThat(TInterlocked.exchange(target, "b")).isEqualTo("a");
    assertThat(TInterlocked.compareExchange(target, "b", "x")).isEqualTo("b");
    assertThat(TInterlocked.compareExchange(target, "c", "b")).isEqualTo("b");
    assertThat(target.get()).isEqualTo("c");
  }

  @Test
  void bits() {
    AtomicInteger target = new AtomicInteger(1);
    assertThat(TInterlocked.bitTestAndSet(target, 31)).isFalse();
    assertThat(TInterlocked.bitTestAndSet(target, 31)).isTrue();
    assertThat(TInterlocked.bitTestAndClear(target, 0)).isTrue();
    assertThat(TInterlocked.bitTestAndClear(target, 0)).isFalse();
    assertThatThrownBy(() -> TInterlocked.bitTestAndSet(target, 32))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> TInterlocked.bitTestAndClear(target, -1))
        .isInstanceOf(IllegalArgumentException.class);
    assertThat(target.get()).isEqualTo(Integer.MIN_VALUE);
  }
}
