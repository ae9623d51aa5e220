package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;

/** The text of a made-up snapshot. */
class SnapshotReportTest {
  @Test
  void aNameStaysOnItsLine() {
    List<String> none = List.of();
    var thread =
        new ThreadState(1, "a\nb", Thread.State.BLOCKED, false, null, -1, List.of("c\nd"), none);
    var call = new PendingCall(true, "paint", "e\nf", 9);
    assertThat(new Snapshot(List.of(), List.of(thread), 1, List.of(call), List.of(), none).report())
        .contains("\"a\\nb\"", "\"c\\nd\"", "\"e\\nf\"");
  }

  @Test
  void showsAllThatIsKnownAndLeavesOutWhatIsNot() {
    List<String> none = List.of();
    var held = new LockState("orders", 1, 2, "Loader", none, 1, List.of("Saver"), 3, 4, 5, none);
    var read = new LockState("cache", 0, 0, null, List.of("A", "B"), 0, none, 0, 6, 0, none);
    var main = new ThreadState(1, "EDT", Thread.State.BLOCKED, true, "a monitor", -1, none, none);
    var saver =
        new ThreadState(
            2,
            "Saver",
            Thread.State.WAITING,
            false,
            "orders",
            0,
            List.of("Loader"),
            List.of("App.save"));
    var calls =
        List.of(
            new PendingCall(true, "paint", "Loader", 9), new PendingCall(false, "log", null, 8));
    var snapshot =
        new Snapshot(
            List.of(held, read), List.of(main, saver), 5, calls, List.of(), List.of("a finding"));
    assertThat(snapshot.report())
        .isEqualTo(
            """
            Locks: 2
              orders
                lock count 1, recursion count 2, waiters 1, spin count 3, entries 4, contentions 5
                owner "Loader"
                waiting "Saver"
              cache
                lock count 0, recursion count 0, waiters 0, spin count 0, entries 6, contentions 0
                readers "A", "B"

            Threads: 2
              "EDT" #1 BLOCKED, the main thread
                waits for a monitor
              "Saver" #2 WAITING
                waits for orders (0 ms)
                held up by "Loader"
                  at App.save

            Pending calls: 5
              9 ms, synchronized for "Loader": paint
              8 ms, queued: log
              and 3 more

            Deadlocks: 0

            Findings: 1
              a finding
            """);
  }
}
