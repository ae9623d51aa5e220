package org.tthread.examples.checksums;

import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;

/** Hashes every file under a folder: in a window if there is a display, else on the console. */
public final class Checksums {
  private Checksums() {}

  public static void main(String[] arguments) {
    String name = arguments.length == 0 ? "." : arguments[0];
    try {
      Folder folder = Folder.open(name);
      if (hasDisplay()) {
        TThread.queue(null, () -> WindowView.open(folder));
      } else {
        System.exit(new ConsoleView(folder).run());
      }
    } catch (IOException e) {
      ConsoleView.complain(name, Folder.reason(e));
      System.exit(1);
    }
  }

  private static boolean hasDisplay() {
    try {
      return !GraphicsEnvironment.getLocalGraphicsEnvironment().isHeadlessInstance();
    } catch (AWTError | LinkageError e) {
      System.err.println("checksums: cannot open the display, so using the console");
      // AWT cannot run an event thread after this failure, so this thread serves the calls.
      Classes.initThreadSynchronization();
      return false;
    }
  }
}
