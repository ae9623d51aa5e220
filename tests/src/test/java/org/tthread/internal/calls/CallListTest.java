package org.tthread.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The list behaves as a sorted map from numbers to calls would. */
class CallListTest {
  private record Entry(Runnable call, Object tag) {}

  private final CallList list = new CallList();
  private final NavigableMap<Long, Entry> model = new TreeMap<>();
  private long taken;

  private static Runnable newAction() {
    return new CountDownLatch(1)::countDown;
  }

  private void add(Runnable call, Object tag) {
    model.put(list.end(), new Entry(call, tag));
    list.add(call, tag, 0);
  }

  private void take(long limit) {
    boolean any = !model.headMap(limit).isEmpty();
    assertThat(list.hasCallBelow(limit)).isEqualTo(any);
    assertThat(list.take(limit)).isSameAs(any ? model.pollFirstEntry().getValue().call() : null);
    taken += any ? 1 : 0;
  }

  private void assertSameContents() {
    Map<Long, Entry> contents = new TreeMap<>();
    list.forEach(
        (chunk, slot, call) ->
            contents.put(chunk.base + slot, new Entry(call, chunk.tags[slot])) == null);
    assertThat(contents).isEqualTo(model);
    assertThat(list.size()).isEqualTo(model.size());
    assertThat(list.taken()).isEqualTo(taken);
    assertThat((long) list.synchronizedCount())
        .isEqualTo(model.values().stream().filter(each -> each.call() instanceof SyncCall).count());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void underAnyMixOfOperations(int seed) {
    Random random = new Random(seed);
    List<Object> tags = Stream.generate(Object::new).limit(9).toList();
    List<Runnable> actions = Stream.generate(CallListTest::newAction).limit(9).toList();
    for (int step = 0; step < 200; step++) {
      Object tag = tags.get(random.nextInt(tags.size()));
      Runnable action = actions.get(random.nextInt(actions.size()));
      long number = list.end() - random.nextInt(600);
      int times = 1 + random.nextInt(200);
      switch (random.nextInt(9)) {
        case 0, 1, 2 -> IntStream.range(0, times).forEach(i -> add(action, tag));
        case 3 -> add(new SyncCall(action), tag);
        case 4 ->
            IntStream.range(0, times)
                .forEach(i -> assertThat(list.skip()).isEqualTo(list.end() - 1));
        case 5 -> IntStream.range(0, times).forEach(i -> take(number));
        case 6 -> {
          for (long each = number; each < number + times; each++) {
            assertThat(list.withdraw(each)).isEqualTo(model.remove(each) != null);
          }
        }
        case 7 -> {
          list.removeTagged(tag);
          model
              .values()
              .removeIf(each -> each.tag().equals(tag) && !(each.call() instanceof SyncCall));
        }
        default -> {
          list.removeCallsOf(action);
          model.values().removeIf(each -> each.call().equals(action));
        }
      }
      assertSameContents();
    }
  }

  @Test
  void callsAndLettersShareTheirChunks() {
    Runnable action = newAction();
    for (int i = 0; i < 5 * CallChunk.SIZE; i++) {
      add(action, null);
      list.skip();
    }
    Set<CallChunk> chunks = new HashSet<>();
    list.forEach(
        (chunk, slot, call) -> {
          chunks.add(chunk);
          return true;
        });
    assertThat(chunks).hasSizeBetween(10, 11);
  }

  @Test
  void aKeyedCallIsFoundByItsLatestActionOnly() {
    Runnable first = newAction();
    Runnable second = newAction();
    list.add(new LatestCall(null, "key", first), null, 0);
    list.removeCallsOf(second);
    assertThat(list.replace(new LatestCall(null, "key", second))).isTrue();
    assertThat(list.replace(new LatestCall(null, "other key", second))).isFalse();
    assertThat(list.replace(new LatestCall(this, "key", second))).isFalse();
    list.removeCallsOf(first);
    assertThat(list.size()).isOne();
    list.removeCallsOf(second);
    assertThat(list.size()).isZero();
    assertThat(list.replace(new LatestCall(null, "key", first))).isFalse();
  }

  @Test
  void keysWithOneHashCodeAreToldApart() {
    assertThat("Aa".hashCode()).isEqualTo("BB".hashCode());
    list.add(new LatestCall(null, "Aa", newAction()), null, 0);
    assertThat(list.replace(new LatestCall(null, "BB", newAction()))).isFalse();
  }

  @Test
  void eachOfThousandsOfKeyedCallsIsFoundByItsAction() {
    List<Runnable> actions = Stream.generate(CallListTest::newAction).limit(2000).toList();
    for (int round = 0; round < 2; round++) {
      actions.forEach(action -> list.add(new LatestCall(null, action, action), null, 0));
      actions.forEach(list::removeCallsOf);
      assertThat(list.size()).isZero();
    }
  }
}
