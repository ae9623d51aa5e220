package org.tthread.classes.pascal;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.tthread.classes.Classes;
import org.tthread.kernel.Waitable;
import org.tthread.syncobjs.TEvent;

/** What the twins share, as Transcript.pas is for the originals. */
abstract class Scenario {
  final List<String> transcript = new CopyOnWriteArrayList<>();

  /** The program's main block. */
  abstract void main();

  final void say(String text) {
    transcript.add((Classes.isMainThread() ? "main: " : "worker: ") + text);
  }

  final Runnable line(String text) {
    return () -> say(text);
  }

  static String yesNo(boolean value) {
    return value ? "yes" : "no";
  }

  static TEvent newGate() {
    return new TEvent(true, false);
  }

  static void pass(TEvent gate) {
    gate.waitFor(Waitable.INFINITE);
  }
}
