package org.tthread.internal.watchdog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.tests.support.Await;

/** A picture's parts are from different moments, so it proves a cycle only if nobody has moved. */
class CameraTest extends Stalls {
  private static List<Long> ids(List<Stall> stalls) {
    return stalls.stream().map(stall -> stall.threadId).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"still", "left", "back", "condemned"})
  void aPictureHoldsOnlyIfEveryWaitIsInTheSameStretch(String move) {
    List<Stall> cycle = cycle();
    Camera camera = new Camera(cycle);
    Picture picture = camera.sketch(ids(cycle));
    Stall mover = cycle.get(1);
    mover.condemned = move.equals("condemned");
    if (move.equals("left") || move.equals("back")) {
      mover.pause();
    }
    if (move.equals("back")) {
      mover.resume(PLAIN);
    }
    assertThat(camera.heldStill(picture)).isEqualTo(move.equals("still"));
  }

  @Test
  void aWaitThatIsNotListedJustNowCountsAsRunning() {
    List<Stall> cycle = cycle();
    cycle.get(1).pause();
    Camera camera = new Camera(cycle);
    Picture picture = camera.sketch(ids(cycle));
    assertThat(Analysis.of(picture).cycles()).isEmpty();
    assertThat(camera.heldStill(picture)).isTrue();
  }

  @Test
  void confirmingStartsAfreshAndAddsStacks() {
    List<Stall> cycle = cycle();
    Camera camera = new Camera(cycle);
    Picture sketch = camera.sketch(ids(cycle));
    assertThat(sketch.actors().values()).allMatch(actor -> actor.stack().isEmpty());
    cycle.get(0).pause();
    cycle.get(0).resume(PLAIN);
    Picture picture = camera.confirm(Analysis.of(sketch).cycles().get(0));
    assertThat(Analysis.of(picture).cycles()).hasSize(1);
    assertThat(camera.heldStill(picture)).isTrue();
    assertThat(picture.actors().values()).noneMatch(actor -> actor.stack().isEmpty());
  }

  @Test
  void aSketchFollowsAHolderThroughTheJdksLocks() {
    ReentrantLock lock = new ReentrantLock();
    Picture picture;
    lock.lock();
    try {
      Thread middle = threads.start("middle", lock::lock);
      Await.until("it waits", () -> middle.getState() == Thread.State.WAITING);
      Stall stall = stall(Kind.LOCK, PLAIN);
      holdUp(stall, middle);
      picture = new Camera(List.of(stall)).sketch(List.of(stall.threadId));
    } finally {
      lock.unlock();
    }
    assertThat(picture.actors().values())
        .extracting(Actor::name)
        .containsExactly("sleeper", "middle", Thread.currentThread().getName());
  }
}
