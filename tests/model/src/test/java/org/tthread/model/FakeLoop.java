package org.tthread.model;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.tthread.classes.Classes;
import org.tthread.classes.MainLoop;
import org.tthread.internal.threads.EventLoopThread;

/** A toolkit's loop, run by the scenario's own thread. */
final class FakeLoop implements MainLoop {
  // Static, because Lincheck copies all that the installed loop leads to, and fails at a thread.
  private static Queue<Runnable> tasks;
  private static volatile Thread thread;

  /** As {@link Model#explore}, with an empty loop for each run. */
  static void explore(int interleavings, Consumer<FakeLoop> scenario) {
    Model.loadMainThread();
    // An earlier check's dead thread would be collected at some point, and change the steps of a
    // run.
    ((Reference<?>) loopThreadField("lastSeen")).clear();
    // As a service, this loop would be there for all the other scenarios too.
    @SuppressWarnings("unchecked")
    AtomicReference<MainLoop> installed = (AtomicReference<MainLoop>) loopThreadField("LOOP");
    MainLoop real = installed.get();
    FakeLoop loop = new FakeLoop();
    installed.set(loop);
    try {
      Model.explore(
          interleavings,
          () -> {
            Model.touchSingletons();
            tasks = new ConcurrentLinkedQueue<>();
            thread = Thread.currentThread();
            scenario.accept(loop);
          });
    } finally {
      installed.set(real);
    }
  }

  private static Object loopThreadField(String name) {
    try {
      Field field = EventLoopThread.class.getDeclaredField(name);
      field.setAccessible(true);
      return field.get(null);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("EventLoopThread." + name, e);
    }
  }

  /** Makes this loop the main thread, with the default hook. */
  void becomeMainThread() {
    Classes.initThreadSynchronization();
    Classes.setWakeMainThread(Classes.WAKE_MAIN_LOOP);
  }

  /** Runs tasks, and hangs if they run out before the condition holds. */
  void runUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      Runnable task = tasks.poll();
      if (task != null) {
        task.run();
      }
    }
  }

  /** Runs an event on a loop thread that then ends, and which the current thread replaces. */
  void runOnFormerThread(Runnable event) {
    Model.runToDeath(
        () -> {
          thread = Thread.currentThread();
          Model.check(EventLoopThread.isCurrent(), "the library has seen this thread run the loop");
          event.run();
        });
    thread = Thread.currentThread();
  }

  @Override
  public boolean isLoopThread() {
    return thread == Thread.currentThread();
  }

  @Override
  public Thread findLoopThread() {
    return thread;
  }

  @Override
  public void post(Runnable task) {
    tasks.add(task);
  }
}
