package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.WM_TIMER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.setTimer;

import java.awt.EventQueue;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Main;
import org.tthread.windows.HWND;
import org.tthread.windows.TMessage;

/** With no display. {@link ProgressDialogTest} has the dialog. */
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

  @Test
  void aWaitThatIsOverRunsNoTickSoATimersHandlerMayWait() {
    Main.EDT.run(
        () -> {
          AtomicInteger ticks = new AtomicInteger();
          HWND clock = allocateHWnd(message -> ticks.incrementAndGet());
          setTimer(clock, 1, 10);
          Await.until(
              "a tick is due",
              () -> peekMessage(new TMessage(), clock, WM_TIMER, WM_TIMER, PM_NOREMOVE));
          Application.waitFor(CompletableFuture.completedFuture(1));
          assertThat(ticks).hasValue(0);
          Application.processMessages();
          assertThat(ticks).doesNotHaveValue(0);
          deallocateHWnd(clock);
        });
  }

  @Test
  void theWorkRunsUnderItsMessageAndMayReportNoNegativeAmount() {
    String name =
        Progress.run(
            null,
            "Copying",
            progress -> {
              progress.setProgress(0, 0);
              assertThatIllegalArgumentException().isThrownBy(() -> progress.setProgress(-1, 5));
              assertThatIllegalArgumentException().isThrownBy(() -> progress.setProgress(0, -1));
              assertThat(progress.isCancelled()).isFalse();
              return Thread.currentThread().getName();
            });
    assertThat(name).isEqualTo("Copying");
  }
}
