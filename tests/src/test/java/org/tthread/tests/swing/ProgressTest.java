package org.tthread.tests.swing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.EventQueue;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.forms.Progress;
import org.tthread.tests.support.Main;

/** With no display. {@link RealWindowsTest} has the dialog. */
class ProgressTest {
  @ParameterizedTest
  @EnumSource
  void givesTheResultAfterWhatTheWorkQueued(Main main) {
    AtomicBoolean ran = new AtomicBoolean();
    main.run(
        () -> {
          boolean onMain =
              Progress.run(
                  null,
                  "Work",
                  progress -> {
                    TThread.current().queue(() -> ran.set(true));
                    return Classes.isMainThread();
                  });
          assertThat(onMain).isFalse();
          assertThat(ran).isTrue();
        });
  }

  @Test
  void workThatLastsLeavesEventsGoingOn() {
    Main.EDT.run(
        () -> {
          String result =
              Progress.run(
                  null,
                  "Work",
                  progress -> {
                    EventQueue.invokeAndWait(() -> {});
                    return "done";
                  });
          assertThat(result).isEqualTo("done");
        });
  }

  @Test
  void throwsTheFailure() {
    IOException checked = new IOException("disk");
    assertThatThrownBy(
            () ->
                Progress.run(
                    null,
                    "Work",
                    progress -> {
                      throw checked;
                    }))
        .isInstanceOf(CompletionException.class)
        .cause()
        .isSameAs(checked);
    assertThatThrownBy(
            () ->
                Progress.run(
                    null,
                    "Work",
                    progress -> {
                      progress.setProgress(-1, 5);
                      return 0;
                    }))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("-1 of 5");
  }
}
