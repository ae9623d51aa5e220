package org.tthread.examples.inspector;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;

/** The commands {@code locks} and {@code inspector}. */
public final class Inspect {
  private Inspect() {}

  public static void print(String[] arguments) {
    try (Target target = Target.open(arguments[0])) {
      String freeze = target.freeze();
      System.out.print((freeze.isEmpty() ? "" : freeze + "\n\n") + target.snapshot().report());
    } catch (IOException e) {
      fail("locks", e.getMessage());
    }
  }

  public static void watch(String[] arguments) {
    if (!Display.isAvailable()) {
      fail("inspector", "there is no display; 'locks PID' prints the same as text");
      return;
    }
    try {
      Target target = arguments.length == 0 ? Target.self() : Target.open(arguments[0]);
      TThread.queue(null, () -> InspectorWindow.open(target));
    } catch (IOException e) {
      fail("inspector", e.getMessage());
    }
  }

  private static void fail(String command, @Nullable String reason) {
    System.err.println(command + ": " + reason);
    System.exit(1);
  }
}
