package org.tthread.forms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Main;
import org.tthread.windows.HWND;
import org.tthread.windows.Messages;

/** What {@code processMessages} leaves for later, in a console program. */
class ProcessMessagesTest {
  @Test
  void aCallMadeMeanwhileStaysBehindAnEarlierPost() {
    Main.CONSOLE.run(
        () -> {
          List<String> order = new ArrayList<>();
          HWND later = Messages.allocateHWnd(message -> order.add("post"));
          HWND first =
              Messages.allocateHWnd(
                  message -> {
                    Messages.postMessage(later, Messages.WM_USER, 0, 0);
                    TThread.forceQueue(null, () -> order.add("call"));
                  });
          Messages.postMessage(first, Messages.WM_USER, 0, 0);
          Application.processMessages();
          Application.processMessages();
          assertThat(order).containsExactly("post", "call");
        });
  }

  @Test
  void terminationEndsWithTheMainThreadsTerm() {
    Main.CONSOLE.run(
        () -> {
          Application.terminate();
          Application.processMessages();
          Classes.doneThreadSynchronization();
          Classes.initThreadSynchronization();
          Application.processMessages();
          assertThat(Application.isTerminated()).isFalse();
        });
  }
}
