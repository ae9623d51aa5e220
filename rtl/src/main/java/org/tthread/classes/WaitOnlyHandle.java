package org.tthread.classes;

import org.tthread.internal.waiting.WaitObject;
import org.tthread.kernel.Waitable;

/** A handle that users may wait for, but that only the library signals and nobody frees. */
final class WaitOnlyHandle extends Waitable {
  WaitOnlyHandle(WaitObject object) {
    super(object);
    object.makePermanent();
  }
}
