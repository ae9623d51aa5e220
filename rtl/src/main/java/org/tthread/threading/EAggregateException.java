package org.tthread.threading;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The failures of tasks or of a loop's bodies. The first is the cause and the others are
 * suppressed, so a stack trace shows them all. Those of a nested wait or loop are listed in its
 * place. Delphi: {@code EAggregateException}.
 */
public final class EAggregateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The failures. Replaced whole, so that a reader needs no lock. */
  private volatile Throwable[] failures;

  /**
   * Creates the exception, with a message made from the failures. Delphi: {@code Create}.
   *
   * @param failures the failures
   */
  public EAggregateException(Throwable... failures) {
    this(null, List.of(failures));
  }

  /**
   * Creates the exception. Delphi: {@code Create}.
   *
   * @param message the message
   * @param failures the failures
   */
  public EAggregateException(String message, Throwable... failures) {
    this(requireNonNull(message, "message"), List.of(failures));
  }

  private EAggregateException(@Nullable String message, List<Throwable> failures) {
    super(message);
    this.failures = failures.toArray(new Throwable[0]);
    failures.forEach(this::attach);
  }

  /**
   * Adds a failure. Not for several threads at once. Delphi: {@code Add}.
   *
   * @param failure the failure
   * @throws IllegalArgumentException if it is this exception
   */
  public void add(Throwable failure) {
    attach(requireNonNull(failure, "failure"));
    failures = Stream.concat(Stream.of(failures), Stream.of(failure)).toArray(Throwable[]::new);
  }

  private void attach(Throwable failure) {
    if (getCause() == null) {
      initCause(failure);
    } else {
      addSuppressed(failure);
    }
  }

  /**
   * Offers each failure to a handler, and throws those that it leaves. Delphi: {@code Handle}.
   *
   * @param handler returns whether it has dealt with the failure
   * @throws EAggregateException a new one, with the failures that were not dealt with
   */
  public void handle(Predicate<Throwable> handler) {
    List<Throwable> left = Stream.of(failures).filter(handler.negate()).toList();
    if (!left.isEmpty()) {
      throw new EAggregateException(super.getMessage(), left);
    }
  }

  @Override
  public String getMessage() {
    Throwable[] all = failures;
    String given = super.getMessage();
    if (given != null) {
      return given;
    }
    return all.length == 1
        ? all[0].toString()
        : all.length + " failures" + (all.length == 0 ? "" : ", the first: " + all[0]);
  }

  static EAggregateException of(Collection<Throwable> failures) {
    return new EAggregateException(
        null,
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
   * @return a list that cannot be changed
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
