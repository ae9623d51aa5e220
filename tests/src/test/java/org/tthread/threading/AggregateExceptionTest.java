package org.tthread.threading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class AggregateExceptionTest {
  private final Throwable first = new IllegalStateException("first");
  private final Throwable second = new ArithmeticException("second");

  @Test
  void addedFailuresAreListedAndShown() {
    EAggregateException all = new EAggregateException();
    assertThat(all.getCount()).isZero();
    all.add(first);
    all.add(second);
    assertThatThrownBy(() -> all.add(all)).isInstanceOf(IllegalArgumentException.class);
    assertThat(all.getInnerExceptions()).containsExactly(first, second);
    assertThat(all)
        .hasCause(first)
        .hasSuppressedException(second)
        .hasMessageContaining("2 failures");
  }

  @Test
  void handleThrowsWhatIsLeft() {
    EAggregateException all = new EAggregateException("both", first, second);
    all.handle(failure -> true);
    assertThatThrownBy(() -> all.handle(first::equals))
        .hasMessage("both")
        .isInstanceOfSatisfying(
            EAggregateException.class,
            left -> assertThat(left.getInnerExceptions()).containsExactly(second));
    assertThat(all.getCount()).isEqualTo(2);
  }

  @Test
  void theMessageIsMadeFromTheFailures() {
    assertThat(new EAggregateException()).hasMessage("0 failures");
    assertThat(new EAggregateException(first)).hasMessage(first.toString());
    assertThat(new EAggregateException(first, second))
        .hasMessage("2 failures, the first: " + first);
  }
}
