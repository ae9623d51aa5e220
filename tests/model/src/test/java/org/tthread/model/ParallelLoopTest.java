package org.tthread.model;

import static org.tthread.model.Model.check;
import static org.tthread.model.Model.exploreAsMain;
import static org.tthread.model.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tthread.threading.EAggregateException;
import org.tthread.threading.ModelPool;
import org.tthread.threading.TLoopState;
import org.tthread.threading.TParallel;

/** One body ends a loop early while another fails. */
class ParallelLoopTest {
  @Test
  void breakRacesAFailure() {
    raceAFailure(TLoopState::breakLoop, state -> state.getLowestBreakIteration().orElse(-1) == 0);
  }

  @Test
  void stopRacesAFailure() {
    raceAFailure(TLoopState::stop, TLoopState::isStopped);
  }

  private static void raceAFailure(Consumer<TLoopState> end, Predicate<TLoopState> hasEnded) {
    exploreAsMain(
        150,
        () -> {
          ModelPool pool = new ModelPool();
          Bodies bodies = new Bodies(end);
          race(
              () -> {
                while (bodies.begun.get() == 0) {}
                pool.runNext();
              },
              () -> {
                int failures = 0;
                try {
                  TParallel.forRange(1, 0, 2, bodies, pool);
                } catch (EAggregateException e) {
                  failures = e.getCount();
                }
                check(failures == 1, "the caller gets the failure");
              });
          check(bodies.begun.get() == 2, "no index begins after the end");
          check(bodies.first.isFaulted(), "the loop remembers its failure");
          check(hasEnded.test(bodies.first), "the loop remembers its early end");
          check(pool.drainsAtOnce(), "nothing is left in the pool");
        });
  }

  /** The caller's body ends the loop and the pool's fails, once both have begun. */
  private static final class Bodies implements TParallel.IntBody {
    final AtomicInteger begun = new AtomicInteger();
    volatile TLoopState first;
    private final Consumer<TLoopState> end;

    Bodies(Consumer<TLoopState> end) {
      this.end = end;
    }

    @Override
    public void accept(int index, TLoopState state) {
      begun.incrementAndGet();
      if (index > 0) {
        throw new IllegalStateException("planned");
      }
      first = state;
      while (begun.get() < 2) {}
      end.accept(state);
    }
  }
}
