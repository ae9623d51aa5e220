package org.tthread.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongBiFunction;
import org.tthread.benchmarks.Crew.Step;
import org.tthread.benchmarks.Workloads.Side;

/**
 * One JVM's share of a row. The sides take short turns, so that both of a pair meet the same
 * machine. For each peer it prints the mean logarithm of the paired ratios.
 */
public final class Turns {
  private static final int WARM_UP_TURN_MS = 10;

  private Turns() {}

  /** Takes the index of the row. */
  public static void main(String[] arguments) throws Exception {
    Probe.haltOnFailure();
    Row.Warm trial = (Row.Warm) Row.ALL.get(Integer.parseInt(arguments[0])).trial();
    int turnMs = trial.pace().turnMs();
    int rounds = trial.pace().rounds();
    List<Side> sides = trial.sides().get();
    List<ToLongBiFunction<Step, AtomicBoolean>> loops = new ArrayList<>();
    while (loops.size() < sides.size()) {
      loops.add(Repeater.copy());
    }
    // The compiler gets less of a machine that is busy.
    long end =
        System.nanoTime() + trial.pace().warmUpMs() * Long.getLong("warmUpPercent", 100) * 10_000;
    for (int turn = 0; System.nanoTime() < end || turn < 2 * sides.size(); turn++) {
      int side = turn % sides.size();
      rate(trial.threads(), WARM_UP_TURN_MS, loops.get(side), sides.get(side).step());
    }
    double[] logs = new double[sides.size()];
    for (int round = 0; round < rounds; round++) {
      for (int turn = 0; turn < sides.size(); turn++) {
        int side = round % 2 == 0 ? turn : sides.size() - 1 - turn;
        logs[side] +=
            Math.log(rate(trial.threads(), turnMs, loops.get(side), sides.get(side).step()))
                / rounds;
      }
    }
    for (int side = 1; side < sides.size(); side++) {
      System.out.println(
          sides.get(side).name() + '\t' + (logs[0] - logs[side]) + '\t' + Math.exp(-logs[0]));
    }
    Runtime.getRuntime().halt(0);
  }

  /** Returns steps a nanosecond. New threads for each turn are placed on the cores anew. */
  private static double rate(
      int count, int ms, ToLongBiFunction<Step, AtomicBoolean> loop, Step step)
      throws InterruptedException {
    AtomicBoolean stop = new AtomicBoolean();
    LongAdder steps = new LongAdder();
    LongAccumulator first = new LongAccumulator(Math::min, Long.MAX_VALUE);
    LongAccumulator last = new LongAccumulator(Math::max, Long.MIN_VALUE);
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      threads.add(
          new Thread(
              () -> {
                first.accumulate(System.nanoTime());
                steps.add(loop.applyAsLong(step, stop));
                last.accumulate(System.nanoTime());
              }));
    }
    threads.forEach(Thread::start);
    Thread.sleep(ms);
    stop.set(true);
    for (Thread thread : threads) {
      thread.join();
    }
    return steps.doubleValue() / (double) (last.get() - first.get());
  }
}
