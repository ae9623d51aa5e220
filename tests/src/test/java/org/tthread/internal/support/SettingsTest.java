package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private static final String PROPERTY = "tthread.test";

  @AfterEach
  void clear() {
    System.clearProperty(PROPERTY);
  }

  @Test
  void anAbsentPropertyHasItsDefault() {
    assertThat(Settings.flag(PROPERTY)).isFalse();
    assertThat(Settings.nanos(PROPERTY, 3)).isEqualTo(3_000_000);
  }

  @ParameterizedTest
  @CsvSource({"TRUE, true", "'', true", "False, false"})
  void aFlagIsReadInAnyCase(String value, boolean expected) {
    System.setProperty(PROPERTY, value);
    assertThat(Settings.flag(PROPERTY)).isEqualTo(expected);
  }

  @Test
  void aTimeIsInMilliseconds() {
    System.setProperty(PROPERTY, "7");
    assertThat(Settings.nanos(PROPERTY, 3)).isEqualTo(7_000_000);
  }

  @Test
  void nonsenseIsRefusedByName() {
    System.setProperty(PROPERTY, "-2");
    assertThatThrownBy(() -> Settings.flag(PROPERTY))
        .hasMessage("The system property tthread.test must be true or false, but was \"-2\"");
    assertThatThrownBy(() -> Settings.nanos(PROPERTY, 3))
        .hasMessageContaining("must be milliseconds");
  }
}
