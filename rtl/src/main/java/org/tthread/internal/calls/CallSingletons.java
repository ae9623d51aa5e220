package org.tthread.internal.calls;

import java.lang.invoke.MethodHandles;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Preload;
import org.tthread.internal.support.ProblemCollector;
import org.tthread.internal.support.Scheduler;

/** The parts of this package, of which a JVM has one each. None of them knows this class. */
public final class CallSingletons {
  public static final MainQueue QUEUE = new MainQueue();
  public static final CallRunner RUNNER = new CallRunner(QUEUE);
  public static final LoopWaker WAKER = new LoopWaker(QUEUE, RUNNER);
  public static final CallSender SENDER = new CallSender(QUEUE, WAKER);
  public static final MessageQueues MESSAGE_QUEUES = new MessageQueues(QUEUE);
  public static final MessageSender MESSAGE_SENDER = new MessageSender(QUEUE, WAKER);

  static {
    SENDER.setHook(WAKER);
    Preload.initialize(
        MethodHandles.lookup(),
        SyncCallBlocker.class,
        MessageFilter.class,
        Scheduler.class,
        Log.class,
        ProblemCollector.class);
  }

  private CallSingletons() {}
}
