package org.tthread.freeze;

import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import org.tthread.classes.TThread;

/**
 * The two commands that the examples' jar has too. An exception's message is one line for the user.
 */
public final class Commands {
  private Commands() {}

  /** Returns why a JVM is frozen, if it is, and then its locks, threads and pending calls. */
  public static String locks(String pid) throws IOException {
    try (Target target = Target.open(pid)) {
      String freeze = target.freeze();
      return (freeze.isEmpty() ? "" : freeze + "\n\n") + target.snapshot().report();
    }
  }

  /** Opens a window that shows the same live. */
  public static void inspector(String pid) throws IOException {
    Target target = Target.open(pid);
    TThread.queue(null, () -> InspectorWindow.open(target));
  }

  /** Tells whether a window can be opened. If not, AWT may not even have an event thread. */
  public static boolean hasDisplay() {
    try {
      return !GraphicsEnvironment.getLocalGraphicsEnvironment().isHeadlessInstance();
    } catch (AWTError | LinkageError e) {
      return false;
    }
  }
}
