package org.tthread.threading;

import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.waiting.EventObject;

/** An event that is set, for good, when its holders have finished some work. */
abstract class CompletionEvent extends EventObject {
  CompletionEvent() {
    super(true, false);
  }

  @Override
  public final WaitKind kind() {
    return WaitKind.WORK;
  }
}
