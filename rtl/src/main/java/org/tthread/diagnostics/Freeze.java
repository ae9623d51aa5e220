package org.tthread.diagnostics;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.support.Names;

/**
 * Why the main thread does not answer, or answers late. Not in Delphi.
 *
 * @param length how long a freeze is known to have lasted so far; for many short stalls, the period
 *     over which they were counted; for a backlog, the age of its oldest call; for a pause of the
 *     collector, how long the thread was stopped
 * @param summary one sentence: what the main thread is doing, and in which method of the
 *     application
 * @param deadlock whether a cycle of waits was proven
 * @param threads the main thread, those that it waits for, and then the likely others
 * @param report the whole text, as it is logged; its layout may change
 */
public record Freeze(
    Duration length, String summary, boolean deadlock, List<Party> threads, String report) {
  /**
   * Copies the list.
   *
   * @param length the length
   * @param summary the summary
   * @param deadlock whether it is one
   * @param threads the threads
   * @param report the report
   */
  public Freeze {
    threads = List.copyOf(threads);
  }

  /**
   * A thread that bears on a freeze.
   *
   * @param id its id
   * @param name its name
   * @param waitsFor what it waits for, if that has a name
   * @param heldUpBy the ids of the threads that must move first, as far as they are known
   * @param stack its frames, the innermost first
   */
  public record Party(
      long id,
      String name,
      @Nullable String waitsFor,
      List<Long> heldUpBy,
      List<StackTraceElement> stack) {}

  static Freeze of(FreezeReport report, long nanos) {
    return new Freeze(
        Duration.ofNanos(nanos),
        report.summary(),
        report.isDeadlock(),
        report.threads().stream().map(Freeze::partyOf).toList(),
        Names.harmless(report.toString()));
  }

  private static Party partyOf(ThreadGraph.ThreadNode node) {
    ThreadGraph.WaitInfo waitInfo = node.waitInfo();
    return new Party(
        node.id(),
        node.name(),
        waitInfo == null ? null : waitInfo.what(),
        waitInfo == null ? List.of() : List.copyOf(waitInfo.holders()),
        node.stack());
  }

  /** Returns the {@link #report}. */
  @Override
  public String toString() {
    return report;
  }
}
