package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.analysis.GraphAnalysis;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.tests.support.Await;

/** A graph's parts are from different moments, so it proves a cycle only if nobody has moved. */
class ThreadGraphReaderTest extends LongWaitFixture {
  private static List<Long> ids(List<LongWait> longWaits) {
    return longWaits.stream().map(longWait -> longWait.threadId).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"still", "left", "back", "isVictim"})
  void aPictureHoldsOnlyIfEveryWaitIsInTheSameStretch(String move) {
    List<LongWait> cycle = cycle();
    ThreadGraphReader reader = new ThreadGraphReader(cycle);
    ThreadGraph graph = reader.withoutStacks(ids(cycle));
    LongWait mover = cycle.get(1);
    mover.isVictim = move.equals("isVictim");
    if (move.equals("left") || move.equals("back")) {
      mover.pause();
    }
    if (move.equals("back")) {
      mover.resume(PLAIN);
    }
    assertThat(reader.isUnchanged(graph)).isEqualTo(move.equals("still"));
  }

  @Test
  void aWaitThatIsNotListedJustNowCountsAsRunning() {
    List<LongWait> cycle = cycle();
    cycle.get(1).pause();
    ThreadGraphReader reader = new ThreadGraphReader(cycle);
    ThreadGraph graph = reader.withoutStacks(ids(cycle));
    assertThat(GraphAnalysis.of(graph).cycles()).isEmpty();
    assertThat(reader.isUnchanged(graph)).isTrue();
  }

  @Test
  void confirmingStartsAfreshAndAddsStacks() {
    List<LongWait> cycle = cycle();
    ThreadGraphReader reader = new ThreadGraphReader(cycle);
    ThreadGraph withoutStacks = reader.withoutStacks(ids(cycle));
    assertThat(withoutStacks.nodes().values()).allMatch(node -> node.stack().isEmpty());
    cycle.get(0).pause();
    cycle.get(0).resume(PLAIN);
    ThreadGraph graph = reader.confirm(GraphAnalysis.of(withoutStacks).cycles().get(0));
    assertThat(GraphAnalysis.of(graph).cycles()).hasSize(1);
    assertThat(reader.isUnchanged(graph)).isTrue();
    assertThat(graph.nodes().values()).noneMatch(node -> node.stack().isEmpty());
  }

  @Test
  void aSketchFollowsAHolderThroughTheJdksLocks() {
    ReentrantLock lock = new ReentrantLock();
    ThreadGraph graph;
    lock.lock();
    try {
      Thread middle = threads.start("middle", lock::lock);
      Await.until("it waits", () -> middle.getState() == Thread.State.WAITING);
      LongWait longWait = longWait(WaitKind.LOCK, PLAIN);
      blocked(longWait, middle);
      graph = new ThreadGraphReader(List.of(longWait)).withoutStacks(List.of(longWait.threadId));
    } finally {
      lock.unlock();
    }
    assertThat(graph.nodes().values())
        .extracting(ThreadNode::name)
        .containsExactly("sleeper", "middle", Thread.currentThread().getName());
  }
}
