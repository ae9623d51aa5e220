package org.tthread.threading;

import java.util.List;
import org.tthread.internal.waiting.EventObject;

/** An event that is set, for good, when its holders have finished some work. */
abstract class WorkEnd extends EventObject {
  WorkEnd() {
    super(true, false);
  }

  @Override
  public final Kind kind() {
    return Kind.WORK;
  }

  @Override
  public abstract List<Thread> holders();
}
