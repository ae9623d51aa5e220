package org.tthread.examples.runner;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;

/** The program that is run by default: a slow one that every system has. */
final class Primes {
  private Primes() {}

  static List<String> command() {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(java, "-cp", System.getProperty("java.class.path"), Primes.class.getName());
  }

  public static void main(String[] arguments) throws InterruptedException {
    for (int power = 1; power <= 200; power++) {
      BigInteger start = BigInteger.TEN.pow(power);
      BigInteger gap = start.nextProbablePrime().subtract(start);
      System.out.printf("The first prime after 10^%d is 10^%d + %d%n", power, power, gap);
      Thread.sleep(250);
    }
  }
}
