package org.tthread.classes;

import com.google.common.collect.MapMaker;
import java.util.Map;

/** The stand-in for a thread that was not created as a {@link TThread}. */
final class ExternalThread extends TThread {
  /** Not a ThreadLocal, which would let any long-lived thread pin the library's class loader. */
  private static final Map<Thread, ExternalThread> STAND_INS =
      new MapMaker().weakKeys().weakValues().makeMap();

  private ExternalThread(Thread thread) {
    super(thread);
  }

  static TThread of(Thread thread) {
    return STAND_INS.computeIfAbsent(thread, ExternalThread::new);
  }

  @Override
  protected void execute() {
    throw lifecycle.refusal("execute", "it was not created as a TThread");
  }
}
