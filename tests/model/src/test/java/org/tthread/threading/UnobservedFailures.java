package org.tthread.threading;

/** Shadows the library's class of this name, whose thread would outlive a run. */
final class UnobservedFailures {
  private UnobservedFailures() {}

  static void add(Task<?> task) {}
}
