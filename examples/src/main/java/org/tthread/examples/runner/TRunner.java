package org.tthread.examples.runner;

import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Windows.ERROR_NOT_ENOUGH_QUOTA;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_TIMEOUT;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.getExitCodeProcess;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.openProcess;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.waitForMultipleObjects;
import static org.tthread.windows.Windows.waitForSingleObject;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.List;
import org.tthread.classes.TThread;
import org.tthread.kernel.Waitable;
import org.tthread.windows.HWND;

/** Runs a program and posts its lines to a form. The return value is the program's exit code. */
final class TRunner extends TThread {
  /** Carries a line as its object. */
  static final int WM_LINE = WM_USER + 1;

  private static final int POLL_MS = 50;
  private static final int LONGEST_LINE = 4096;
  private static final Charset ENCODING = Charset.forName(System.getProperty("native.encoding"));

  private final List<String> command;
  private final HWND form;
  private final Waitable stop = createEvent(true, false);
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();

  TRunner(List<String> command, HWND form) {
    super(true);
    this.command = command;
    this.form = form;
  }

  /** The original wakes the thread in its destructor, which here runs only after the thread. */
  @Override
  protected void terminatedSet() {
    setEvent(stop);
  }

  @Override
  protected void destroy() {
    closeHandle(stop);
  }

  @Override
  protected void execute() throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    Waitable ended = openProcess(process);
    try {
      process.getOutputStream().close();
      Waitable[] handles = {stop, ended};
      do {
        postOutput(process.getInputStream());
      } while (waitForMultipleObjects(handles, false, POLL_MS) == WAIT_TIMEOUT);
      postOutput(process.getInputStream());
      if (line.size() > 0) {
        postLine();
      }
    } finally {
      // Listed first, since orphans are nobody's descendants.
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
      waitForSingleObject(ended, INFINITE);
      setReturnValue(getExitCodeProcess(ended).orElseThrow());
      closeHandle(ended);
    }
  }

  /** Reads only what is there, because a blocked read would not see the stop event. */
  private void postOutput(InputStream output) throws IOException {
    while (!isTerminated() && output.available() > 0) {
      for (byte next : output.readNBytes(output.available())) {
        if (next != '\n' && next != '\r') {
          line.write(next);
        }
        if (next == '\n' || line.size() == LONGEST_LINE) {
          postLine();
        }
      }
    }
  }

  /** Waits while the form's queue is full, and so holds back a program that prints too fast. */
  private void postLine() {
    String text = line.toString(ENCODING);
    line.reset();
    while (!postMessage(form, WM_LINE, 0, 0, text)) {
      if (getLastError() != ERROR_NOT_ENOUGH_QUOTA
          || waitForSingleObject(stop, POLL_MS) != WAIT_TIMEOUT) {
        return;
      }
    }
  }
}
