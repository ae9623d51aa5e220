package org.tthread.model;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.lincheck.Lincheck;
import org.jetbrains.lincheck.LincheckSettings;
import org.tthread.classes.Classes;
import org.tthread.internal.calls.CallSingletons;
import org.tthread.internal.calls.MessageQueues;
import org.tthread.internal.support.Parker;

/**
 * Runs a scenario under Lincheck's scheduler, once for each interleaving, those with the fewest
 * thread switches first. A scenario fails if it throws or hangs. It creates all that it uses.
 */
final class Model {
  /** The timeout for scenarios: whether it expires is up to the scheduler, not its length. */
  static final long TIMEOUT_MS = 1;

  private static final int SCALE = Boolean.getBoolean("long") ? 25 : 1;

  /** The default limit on rounds would take the scan of a chunk of SyncList for a livelock. */
  private static final LincheckSettings SETTINGS = new LincheckSettings(false, 10, 5000, 50);

  private static final AtomicReference<Object[]> SINGLETONS =
      new AtomicReference<>(
          new Object[] {
            CallSingletons.SENDER, CallSingletons.MESSAGE_QUEUES, CallSingletons.MESSAGE_SENDER
          });

  private Model() {}

  /** Tries this many interleavings, or 25 times as many with {@code -Dlong=true}. */
  static void explore(int interleavings, Runnable scenario) {
    Lincheck.runConcurrentTestInternal$lincheck(
        interleavings * SCALE,
        SETTINGS,
        () -> {
          Parker.reset();
          scenario.run();
        });
  }

  /** As {@link #explore}, with the scenario's own thread as the main thread. */
  static void exploreAsMain(int interleavings, Runnable scenario) {
    loadMainThread();
    explore(
        interleavings,
        () -> {
          MessageQueues.reset();
          touchSingletons();
          Classes.initThreadSynchronization();
          scenario.run();
          Classes.doneThreadSynchronization();
        });
  }

  /**
   * Lincheck saves the static state as it first meets it, to restore it before each run. Later in a
   * run that state leads to a thread, and from there to Lincheck's own tables. So it is shown all
   * of it first, inside an atomic, which it follows to the end.
   */
  static void touchSingletons() {
    check(SINGLETONS.get() != null, "the singletons exist");
  }

  /** Loads the classes and finds the main loop, steps that later runs would not repeat. */
  static void loadMainThread() {
    Classes.initThreadSynchronization();
    Classes.setWakeMainThread(null);
    Classes.doneThreadSynchronization();
  }

  /** Runs a part on a new thread, and waits until the JVM too counts that as dead. */
  static void runToDeath(Runnable part) {
    Racer racer = new Racer(0, part);
    racer.start();
    racer.finish();
    try {
      racer.join(); // For real; see join. A thread outlives Lincheck's by a time that varies.
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Runs the first part on this thread and each other on a new one, and waits for them all. */
  static void race(Runnable first, Runnable... others) {
    Racer[] racers = new Racer[others.length];
    for (int i = 0; i < racers.length; i++) {
      racers[i] = new Racer(i, others[i]);
      racers[i].start();
    }
    first.run();
    for (Racer racer : racers) {
      racer.finish();
    }
  }

  /**
   * As {@link #race}, but the other part runs first. Switches at a wait are free, while each other
   * one multiplies the search, so a scenario should start close to the race that it is about.
   */
  static void chase(Runnable mine, Runnable leader) {
    AtomicBoolean begun = new AtomicBoolean();
    race(
        () -> {
          while (!begun.get()) {}
          mine.run();
        },
        () -> {
          begun.set(true);
          leader.run();
        });
  }

  /** Lincheck sees a join only through the type Thread, and else blocks for real. */
  static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Asserts in one step. The checker would instrument and interleave an assertion library. */
  static void check(boolean condition, String expectation) {
    if (!condition) {
      throw new AssertionError("Expected: " + expectation);
    }
  }

  private static final class Racer extends Thread {
    private final int index;
    private final Runnable part;
    private Throwable failure;

    Racer(int index, Runnable part) {
      super("racer");
      this.index = index;
      this.part = part;
    }

    /** The same in every run, since a reader's slot depends on it, and no real thread's. */
    @Override
    @SuppressWarnings("deprecation")
    public long getId() {
      return (1L << 40) + index;
    }

    @Override
    public void run() {
      try {
        part.run();
      } catch (RuntimeException | AssertionError e) {
        failure = e;
      }
    }

    void finish() {
      Model.join(this);
      if (failure != null) {
        throw new AssertionError(failure);
      }
    }
  }
}
