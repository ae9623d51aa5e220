package org.tthread.examples.sort;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.tthread.classes.TThread;
import org.tthread.sysutils.EAbort;

/** Sorts its own copy of the values, and has the main thread draw each swap. */
final class TSorter extends TThread {
  enum Algorithm {
    INSERTION("Insertion sort"),
    SHELL("Shell sort"),
    COMB("Comb sort");

    final String title;

    Algorithm(String title) {
      this.title = title;
    }
  }

  /** Slow enough to watch. */
  private static final int PAUSE_MS = 6;

  private final Algorithm algorithm;
  private final List<Integer> values;
  private final TBars bars;

  TSorter(Algorithm algorithm, List<Integer> values, TBars bars) {
    super(true);
    this.algorithm = algorithm;
    this.values = new ArrayList<>(values);
    this.bars = bars;
  }

  @Override
  protected void execute() {
    nameThreadForDebugging(algorithm.title);
    switch (algorithm) {
      case INSERTION -> insertionSort(1);
      case SHELL -> List.of(13, 4, 1).forEach(this::insertionSort);
      case COMB -> combSort();
    }
  }

  private void insertionSort(int gap) {
    for (int i = gap; i < values.size(); i++) {
      int j = i;
      while (j >= gap && order(j - gap, j)) {
        j -= gap;
      }
    }
  }

  private void combSort() {
    for (int gap = values.size() * 10 / 13; gap > 1; gap = gap * 10 / 13) {
      for (int i = gap; i < values.size(); i++) {
        order(i - gap, i);
      }
    }
    insertionSort(1);
  }

  /** Swaps two values if they are out of order, and tells whether they were. */
  private boolean order(int i, int j) {
    if (isTerminated()) {
      throw new EAbort(); // Ends the thread silently.
    }
    if (values.get(i) <= values.get(j)) {
      return false;
    }
    Collections.swap(values, i, j);
    synchronize(() -> bars.swap(i, j));
    sleep(PAUSE_MS);
    return true;
  }
}
