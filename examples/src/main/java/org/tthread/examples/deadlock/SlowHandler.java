package org.tthread.examples.deadlock;

import java.math.BigInteger;
import java.time.Duration;

/** No deadlock at all: a handler that does a worker's job. */
final class SlowHandler {
  private SlowHandler() {}

  /** Keeps the event dispatch thread busy until that has been reported. Returns the report. */
  static String provoke(Duration hold) {
    try (Witness witness = new Witness(freeze -> true, hold)) {
      BigInteger prime = BigInteger.ONE.shiftLeft(512);
      while (!witness.release().isDone()) {
        prime = prime.nextProbablePrime();
      }
      return witness.release().join();
    }
  }
}
