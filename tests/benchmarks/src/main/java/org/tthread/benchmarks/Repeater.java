package org.tthread.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToLongBiFunction;
import org.tthread.benchmarks.Crew.Step;

/**
 * Repeats a step. Each side has a copy of this class, so that the JIT compiles its loop for it
 * alone.
 */
final class Repeater implements ToLongBiFunction<Step, AtomicBoolean> {
  @SuppressWarnings("unchecked")
  static ToLongBiFunction<Step, AtomicBoolean> copy()
      throws IOException, ReflectiveOperationException {
    try (InputStream bytes = Repeater.class.getResourceAsStream("Repeater.class")) {
      Class<?> copy =
          MethodHandles.lookup().defineHiddenClass(bytes.readAllBytes(), true).lookupClass();
      return (ToLongBiFunction<Step, AtomicBoolean>) copy.getDeclaredConstructor().newInstance();
    }
  }

  @Override
  public long applyAsLong(Step step, AtomicBoolean stop) {
    try {
      long steps = 0;
      do {
        step.run();
        steps++;
      } while (!stop.get());
      return steps;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
