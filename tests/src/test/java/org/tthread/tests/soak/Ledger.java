package org.tthread.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.tthread.classes.TThread;

/**
 * Makes one thread's random calls and accounts for them. The sender and the main thread each hash
 * the serial numbers that they see, so a call that is lost, doubled or out of order shows.
 */
final class Ledger {
  /** What a call throws on purpose. */
  static final class Planned extends RuntimeException {
    private static final long serialVersionUID = 1;

    Planned() {
      super(null, null, false, false);
    }
  }

  private final SplittableRandom random;
  private long serial;

  // The sender's side.
  long accepted;
  long synchronizedCalls;
  long timedOut;
  long deferredFailures;
  private long acceptedHash;

  // The main thread's side.
  private long ran;
  private long ranHash;

  Ledger(SplittableRandom random) {
    this.random = random;
  }

  /** Makes calls until so many more are accepted, one in {@code odds} of an unusual kind. */
  void send(long calls, int odds) {
    for (long goal = accepted + calls; accepted < goal; ) {
      long number = ++serial;
      Runnable call = () -> run(number);
      if (random.nextInt(odds) != 0) {
        TThread.queue(null, call);
      } else if (!sendUnusual(call)) {
        timedOut++;
        continue;
      }
      accepted++;
      acceptedHash = acceptedHash * 31 + number;
    }
  }

  private boolean sendUnusual(Runnable call) {
    Runnable failing =
        () -> {
          call.run();
          throw new Planned();
        };
    switch (random.nextInt(6)) {
      case 0 -> {
        TThread.forceQueue(null, failing);
        deferredFailures++;
        return true;
      }
      case 1 -> {
        if (!TThread.trySynchronize(call, random.nextInt(3))) {
          return false;
        }
      }
      case 2 -> {
        try {
          TThread.synchronize(null, failing);
          throw new AssertionError("The call's exception was lost");
        } catch (Planned expected) {
          // As planned.
        }
      }
      case 3 -> {
        Thread.currentThread().interrupt();
        TThread.synchronize(null, call);
        assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
      }
      default -> TThread.synchronize(null, call);
    }
    synchronizedCalls++;
    assertThat(ran).as("calls run when synchronize returns").isEqualTo(accepted + 1);
    return true;
  }

  private void run(long number) {
    ran++;
    ranHash = ranHash * 31 + number;
  }

  /** Called once the sender has ended and the main thread has caught up. */
  void audit() {
    assertThat(ran).as("calls run").isEqualTo(accepted);
    assertThat(ranHash).as("hash of the calls, in order").isEqualTo(acceptedHash);
  }
}
