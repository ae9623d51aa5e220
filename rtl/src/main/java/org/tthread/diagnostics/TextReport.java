package org.tthread.diagnostics;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.internal.support.Names;

/** A {@link Snapshot} as text. */
final class TextReport {

  private final StringBuilder text = new StringBuilder();

  private TextReport() {}

  static String of(Snapshot snapshot) {
    TextReport report = new TextReport();
    report.section("Locks", snapshot.locks().size(), snapshot.locks(), report::lock);
    report.section("Threads", snapshot.threads().size(), snapshot.threads(), report::thread);
    report.section("Pending calls", snapshot.backlog(), snapshot.calls(), report::call);
    report.section("Deadlocks", snapshot.deadlocks().size(), snapshot.deadlocks(), report::cycle);
    if (!snapshot.findings().isEmpty()) {
      report.section(
          "Findings",
          snapshot.findings().size(),
          snapshot.findings(),
          finding -> report.line(1, finding));
    }
    return Names.harmless(report.text);
  }

  private <T> void section(String title, int count, List<T> items, Consumer<T> writer) {
    line(0, (text.isEmpty() ? "" : "\n") + title + ": " + count);
    items.forEach(writer);
    if (count > items.size()) {
      line(1, "and " + (count - items.size()) + " more");
    }
  }

  private void lock(LockState lock) {
    line(1, lock.name());
    line(
        2,
        "lock count %s, recursion count %s, waiters %s, spin count %s, entries %s, contentions %s"
            .formatted(
                lock.lockCount(),
                lock.recursionCount(),
                lock.waiterCount(),
                lock.spinCount(),
                lock.entryCount(),
                lock.contentionCount()));
    names("owner", lock.owner() == null ? List.of() : List.of(lock.owner()));
    names("readers", lock.readers());
    names("waiting", lock.waiters());
    lock.places().forEach(place -> line(2, place));
  }

  private void thread(ThreadState thread) {
    line(
        1,
        "%s #%s %s%s"
            .formatted(
                Names.quote(thread.name()),
                thread.id(),
                thread.state(),
                thread.main() ? ", the main thread" : ""));
    if (thread.waitsFor() != null) {
      line(
          2,
          "waits for "
              + thread.waitsFor()
              + (thread.waitedMs() < 0 ? "" : " (" + thread.waitedMs() + " ms)"));
    }
    names("held up by", thread.heldUpBy());
    thread.stack().forEach(frame -> line(3, "at " + frame));
  }

  private void call(PendingCall call) {
    line(
        1,
        "%s ms, %s%s: %s"
            .formatted(
                call.ageMs(),
                call.synchronous() ? "synchronized" : "queued",
                call.tag() == null ? "" : " for " + Names.quote(call.tag()),
                call.action()));
  }

  private void cycle(Cycle cycle) {
    line(1, Instant.ofEpochMilli(cycle.foundAtMs()) + " " + cycle.report());
  }

  private void names(String label, List<String> names) {
    if (!names.isEmpty()) {
      line(2, label + ' ' + String.join(", ", names.stream().map(Names::quote).toList()));
    }
  }

  private void line(int depth, String line) {
    text.append(line.indent(2 * depth));
  }
}
