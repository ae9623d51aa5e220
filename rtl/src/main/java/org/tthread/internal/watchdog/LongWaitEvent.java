package org.tthread.internal.watchdog;

import jdk.jfr.Category;
import jdk.jfr.Description;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;

/** The flight recorder's event. It begins when the wait becomes long, and ends with it. */
@Name("org.tthread.LongWait")
@Label("Long Wait")
@Category("TThread")
@Description("A wait for a lock, a thread or the main thread that outlasted the detection delay")
final class LongWaitEvent extends Event {
  @Label("Waited For")
  String waitedFor = "";

  @Label("Held Up By")
  String heldUpBy = "";

  @Label("Whole Wait")
  @Timespan
  long waited;

  static @Nullable Runnable begin(Blocker blocker, long start) {
    LongWaitEvent event = new LongWaitEvent();
    if (!event.isEnabled()) {
      return null;
    }
    event.waitedFor = blocker.toString();
    event.heldUpBy = Names.of(blocker.holders());
    event.begin();
    return () -> {
      event.waited = Parker.nanoTime() - start;
      if (event.waited >= Settings.detectionNanos) {
        event.commit();
      }
    };
  }
}
