package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.WM_CLOSE;
import static org.tthread.windows.Messages.WM_QUIT;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.postQuitMessage;
import static org.tthread.windows.Messages.postThreadMessage;
import static org.tthread.windows.Messages.sendNotifyMessage;
import static org.tthread.windows.Windows.getCurrentThreadId;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.sysutils.EAbort;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Threads;
import org.tthread.windows.HWND;
import org.tthread.windows.TMessage;

class ApplicationTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<String> seen = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @EnumSource
  void onMessageSeesPostsFirstAndMayKeepThem(Main main) {
    threads.run(
        () ->
            main.run(
                () -> {
                  HWND hwnd = allocateHWnd(message -> seen.add("window " + message.wParam));
                  Application.setOnMessage(
                      message -> {
                        if (message.msg == WM_USER) {
                          seen.add("hook " + message.wParam);
                        }
                        return message.wParam == 2;
                      });
                  long mainId = getCurrentThreadId();
                  HWND application = threads.call(Application::getHandle);
                  assertThat(Application.getHandle()).isSameAs(application);
                  threads.run(
                      () -> {
                        postMessage(hwnd, WM_USER, 1, 0);
                        postMessage(hwnd, WM_USER, 2, 0);
                        postMessage(application, WM_USER, 3, 0);
                        postThreadMessage(mainId, WM_USER, 4, 0);
                        sendNotifyMessage(hwnd, WM_USER, 5, 0);
                      });
                  Application.processMessages();
                  assertThat(seen)
                      .containsExactly(
                          "window 5", "hook 1", "window 1", "hook 2", "hook 3", "hook 4");
                }));
  }

  @Test
  void handleExceptionReportsAllButAnAbort() {
    Main.CONSOLE.run(
        () -> {
          Application.setOnException(failure -> seen.add(failure.getMessage()));
          Application.handleException(new EAbort("silent"));
          Application.handleException(new IOException("loud"));
          assertThat(seen).containsExactly("loud");
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"main", "worker", "WM_CLOSE"})
  void terminatingEndsAConsolesLoop(String by) {
    // On a thread of its own, since the quit message would outlast a failure.
    threads.run(
        () ->
            Main.CONSOLE.run(
                () -> {
                  assertThat(Application.isTerminated()).isFalse();
                  switch (by) {
                    case "main" -> Application.terminate();
                    case "worker" -> threads.run(Application::terminate);
                    default -> postMessage(Application.getHandle(), WM_CLOSE, 0, 0);
                  }
                  TMessage message = new TMessage();
                  while (getMessage(message, null, 0, 0)) {
                    dispatchMessage(message);
                  }
                  assertThat(message.msg).isEqualTo(WM_QUIT);
                  assertThat(Application.isTerminated()).isTrue();
                }));
  }

  @Test
  void processMessagesTurnsAQuitIntoTermination() {
    threads.run(
        () ->
            Main.CONSOLE.run(
                () -> {
                  TTimer timer = new TTimer();
                  timer.setInterval(10);
                  timer.setOnTimer(sender -> seen.add("tick"));
                  postQuitMessage(0);
                  assertThat(Application.isTerminated()).isFalse();
                  Application.processMessages();
                  assertThat(Application.isTerminated()).isTrue();
                  seen.clear();
                  Pump.pass(15);
                  assertThat(seen).isEmpty();
                }));
  }
}
