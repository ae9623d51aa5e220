package org.tthread.tests.support;

/** A piece of a test that may throw anything. */
public interface Task {
  void run() throws Throwable;
}
