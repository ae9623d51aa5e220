package org.tthread.examples;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.freeze.Commands;

/** The commands {@code locks} and {@code inspector}, which are those of the freeze tool. */
final class Inspect {
  private Inspect() {}

  static void print(String[] arguments) {
    try {
      System.out.print(Commands.locks(arguments[0]));
    } catch (IOException e) {
      fail("locks", e.getMessage());
    }
  }

  static void watch(String[] arguments) {
    if (!Display.isAvailable()) {
      fail("inspector", "there is no display; 'locks PID' prints the same as text");
      return;
    }
    try {
      TThread.synchronize(null, Display::setLookAndFeel);
      Commands.inspector(
          arguments.length == 0 ? Long.toString(ProcessHandle.current().pid()) : arguments[0]);
    } catch (IOException e) {
      fail("inspector", e.getMessage());
    }
  }

  private static void fail(String command, @Nullable String reason) {
    System.err.println(command + ": " + reason);
    System.exit(1);
  }
}
