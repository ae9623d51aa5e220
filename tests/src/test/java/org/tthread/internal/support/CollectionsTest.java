package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.tthread.tests.support.Await;

class CollectionsTest {
  @Test
  void aWeakSetGoesByIdentity() {
    WeakSet<List<String>> set = new WeakSet<>();
    List<String> member = new ArrayList<>();
    List<String> equal = new ArrayList<>();
    assertThat(set.add(member)).isTrue();
    assertThat(set.add(member)).isFalse();
    assertThat(set.contains(member)).isTrue();
    assertThat(set.contains(equal)).isFalse();
    assertThat(set.add(equal)).isTrue();
    assertThat(set.toList()).hasSize(2).containsOnly(member, equal);
  }

  @Test
  void aWeakSetKeepsNeitherAMemberNorItsEntry() throws ReflectiveOperationException {
    WeakSet<Object> set = new WeakSet<>();
    var field = WeakSet.class.getDeclaredField("members");
    field.setAccessible(true);
    Map<?, ?> entries = (Map<?, ?>) field.get(set);
    set.add(new Object());
    Await.until(
        "it is collected",
        () -> {
          System.gc();
          return set.toList().isEmpty();
        });
    Await.until("its entry is gone", () -> !set.add(this) && entries.size() == 1);
  }

  @Test
  void theShortestCycleIsFound() {
    Map<Integer, List<Integer>> graph =
        Map.of(0, List.of(1), 1, List.of(2, 4), 2, List.of(3), 3, List.of(1), 4, List.of(1));
    assertThat(Cycles.shortestThrough(1, graph::get)).containsExactly(1, 4);
    assertThat(Cycles.shortestThrough(2, graph::get)).containsExactly(2, 3, 1);
    assertThat(Cycles.shortestThrough(0, graph::get)).isEmpty();
  }
}
