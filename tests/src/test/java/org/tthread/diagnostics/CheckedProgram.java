package org.tthread.diagnostics;

import java.awt.EventQueue;
import java.util.List;
import java.util.stream.Stream;
import org.tthread.classes.TThread;
import org.tthread.kernel.CriticalSection;
import org.tthread.sysutils.TMREWSync;
import org.tthread.tests.support.Worker;

/** Uses locks in risky and in safe ways, none of which deadlocks here, and prints the report. */
final class CheckedProgram {
  private CheckedProgram() {}

  public static void main(String[] arguments) throws Exception {
    System.out.println(run());
    System.exit(0);
  }

  static String run() throws Exception {
    // First, so that the EDT takes its lock before the library has heard of a main thread.
    heldAcrossSynchronize();
    bothOrders();
    threeInARing();
    readsInBothOrders();
    safeUses();
    Worker.started(self -> new CriticalSection("leaked").enter()).waitFor();
    CriticalSection unnamed = new CriticalSection();
    touch(unnamed);
    String report = "unnamed: " + unnamed + "\n" + Inspector.report();
    touch(unnamed);
    return report;
  }

  private static void heldAcrossSynchronize() throws Exception {
    CriticalSection model = new CriticalSection("model");
    EventQueue.invokeAndWait(() -> touch(model));
    synchronizeInside(model);
    synchronizeInside(model);
  }

  private static void bothOrders() {
    CriticalSection left = new CriticalSection("left");
    CriticalSection right = new CriticalSection("right");
    for (int i = 0; i < 3; i++) {
      nest(left, right);
      nestBackwards(left, right);
    }
  }

  private static void threeInARing() {
    List<CriticalSection> ring =
        Stream.of("ring1", "ring2", "ring3").map(CriticalSection::new).toList();
    for (int i = 0; i < 3; i++) {
      nest(ring.get(i), ring.get((i + 1) % 3));
    }
  }

  private static void readsInBothOrders() {
    for (String name : List.of("safe-read", "written")) {
      TMREWSync lock = new TMREWSync(name);
      CriticalSection section = new CriticalSection(name + "-section");
      try (var read = lock.readGuard()) {
        touch(section);
      }
      try (var held = section.guard()) {
        lock.readGuard().close();
      }
      if (name.equals("written")) {
        lock.writeGuard().close();
      }
    }
  }

  private static void safeUses() throws Exception {
    CriticalSection outer = new CriticalSection("safe-outer");
    CriticalSection inner = new CriticalSection("safe-inner");
    try (var first = outer.guard();
        var second = inner.guard()) {
      touch(outer);
    }
    try (var held = inner.guard()) {
      if (outer.tryEnter(100)) {
        outer.leave();
      }
    }
    synchronizeInside(new CriticalSection("safe-worker-only"));
    CriticalSection shared = new CriticalSection("safe-shared");
    EventQueue.invokeAndWait(() -> synchronizeInside(shared));
    try (var held = shared.guard()) {
      TThread.queue(null, () -> {});
      TThread.trySynchronize(() -> {}, 100);
    }
    TThread.synchronize(null, () -> touch(shared));
  }

  private static void touch(CriticalSection section) {
    section.guard().close();
  }

  private static void nest(CriticalSection outer, CriticalSection inner) {
    try (var held = outer.guard()) {
      touch(inner);
    }
  }

  private static void nestBackwards(CriticalSection inner, CriticalSection outer) {
    nest(outer, inner);
  }

  private static void synchronizeInside(CriticalSection section) {
    try (var held = section.guard()) {
      TThread.synchronize(null, () -> {});
    }
  }
}
