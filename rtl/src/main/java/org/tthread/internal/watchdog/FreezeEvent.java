package org.tthread.internal.watchdog;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import jdk.jfr.Timespan;
import org.tthread.internal.analysis.FreezeReport;

/** The flight recorder's event. It comes with each report, since a freeze may never end. */
@Name("org.tthread.Freeze")
@Label("Freeze")
@Category("TThread")
@Description("The main thread has not answered for longer than the limit")
@StackTrace(false)
final class FreezeEvent extends Event {
  @Label("Summary")
  String summary = "";

  @Label("Report")
  String report = "";

  @Label("Deadlock")
  boolean deadlock;

  @Label("Frozen So Far")
  @Timespan
  long frozen;

  static void commit(FreezeReport report, long nanos) {
    FreezeEvent event = new FreezeEvent();
    event.summary = report.summary();
    event.report = report.toString();
    event.deadlock = report.isDeadlock();
    event.frozen = nanos;
    event.commit();
  }
}
