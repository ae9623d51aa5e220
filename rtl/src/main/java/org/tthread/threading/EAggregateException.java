package org.tthread.threading;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The failures of tasks or of a loop's bodies. The first is the cause and the others are
 * suppressed, so a stack trace shows them all. Those of a nested wait or loop are listed in its
 * place. Delphi: {@code EAggregateException}.
 */
public final class EAggregateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The failures. */
  private final Throwable[] failures;

  private EAggregateException(List<Throwable> failures) {
    super(
        failures.size() == 1
            ? failures.get(0).toString()
            : failures.size() + " failures, the first: " + failures.get(0),
        failures.get(0));
    this.failures = failures.toArray(new Throwable[0]);
    failures.stream().skip(1).forEach(this::addSuppressed);
  }

  static EAggregateException of(Collection<Throwable> failures) {
    return new EAggregateException(
        failures.stream()
            .flatMap(
                failure ->
                    failure instanceof EAggregateException nested
                        ? Stream.of(nested.failures)
                        : Stream.of(failure))
            .distinct()
            .toList());
  }

  /**
   * Returns the failures. Delphi: {@code InnerExceptions}.
   *
   * @return at least one, in a list that cannot be changed
   */
  public List<Throwable> getInnerExceptions() {
    return List.of(failures);
  }

  /**
   * Returns how many failures there are. Delphi: {@code Count}.
   *
   * @return the number
   */
  public int getCount() {
    return failures.length;
  }
}
