package org.tthread.examples.deadlock;

import java.awt.AWTError;
import java.awt.EventQueue;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;

/** Provokes freezes: from buttons if there is a display, else each once on the console. */
public final class Deadlock {
  private Deadlock() {}

  public static void run() {
    if (Display.isAvailable()) {
      TThread.queue(null, DeadlockWindow::open);
      return;
    }
    Classes.initThreadSynchronization();
    print(Scene.SECTION);
    try {
      // Only an event loop can freeze. Swing has one even when it is headless.
      for (Scene scene : List.of(Scene.MONITOR, Scene.SLOW)) {
        CompletableFuture.runAsync(() -> print(scene), EventQueue::invokeLater).join();
      }
    } catch (AWTError | LinkageError e) {
      System.out.println(
          "The other freezes need AWT's event thread; try -Djava.awt.headless=true.");
    }
  }

  private static void print(Scene scene) {
    Scene.Outcome outcome = scene.play(Duration.ZERO);
    System.out.printf("== %s ==%n%s%n%s%n%n", scene.title, outcome.status(), outcome.text());
  }
}
