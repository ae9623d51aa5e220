package org.tthread.classes;

import com.google.common.collect.MapMaker;
import java.lang.ref.WeakReference;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.threads.EventLoopThread;

/** The stand-in for a thread that was not created as a {@link TThread}. */
final class ExternalThread extends TThread {
  /** Not a ThreadLocal, which would let any long-lived thread pin the library's class loader. */
  private static final Map<Thread, ExternalThread> STAND_INS =
      new MapMaker().weakKeys().weakValues().makeMap();

  /** One for all the threads of the loop, so that it works as a tag from one event to the next. */
  private static volatile WeakReference<@Nullable ExternalThread> ofLoop =
      new WeakReference<>(null);

  private ExternalThread(Thread thread) {
    super(thread);
  }

  static TThread ofCurrentThread() {
    if (!EventLoopThread.seemsCurrent()) {
      return STAND_INS.computeIfAbsent(Thread.currentThread(), ExternalThread::new);
    }
    ExternalThread standIn = ofLoop.get();
    if (standIn == null) {
      standIn = new ExternalThread(Thread.currentThread());
      ofLoop = new WeakReference<>(standIn);
    }
    return standIn;
  }

  @Override
  protected void execute() {
    throw lifecycle.refusal("execute", "it was not created as a TThread");
  }
}
