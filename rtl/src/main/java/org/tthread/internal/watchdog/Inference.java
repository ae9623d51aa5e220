package org.tthread.internal.watchdog;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/**
 * Adds to a picture with stacks what a thread dump does not say outright: which thread is the main
 * thread, and whom {@code invokeAndWait} and {@code join} wait for. For explaining, never for
 * breaking.
 */
final class Inference {
  private Inference() {}

  /** Returns the id of AWT's newest thread, or 0. */
  static long dispatchThread(Collection<Actor> actors) {
    return actors.stream()
        .filter(actor -> Frames.dispatches(actor.stack()))
        .mapToLong(Actor::id)
        .max()
        .orElse(0);
  }

  /** {@code joined} gives the threads that a thread inside {@code join} may be waiting for. */
  static Picture complete(
      Collection<Actor> actors, long mainId, Function<Actor, List<Long>> joined) {
    List<Actor> completed = new ArrayList<>();
    for (Actor actor : actors) {
      Need need = actor.need();
      if (actor.state() == Thread.State.WAITING || actor.state() == Thread.State.TIMED_WAITING) {
        if (mainId != 0 && Frames.isIn(actor.stack(), "java.awt.EventQueue.invokeAndWait")) {
          need =
              need(
                  actor,
                  Kind.RUNNING_CALL,
                  "the main thread to finish an invokeAndWait",
                  "is the main thread",
                  List.of(mainId));
        } else if (Frames.isIn(actor.stack(), "java.lang.Thread.join")) {
          need =
              need(actor, Kind.WORK, "the end of a thread", "is being joined", joined.apply(actor));
        }
      }
      completed.add(
          new Actor(
              actor.id(),
              actor.name(),
              actor.state(),
              actor.id() == mainId,
              actor.exiting(),
              need,
              actor.stack()));
    }
    return Picture.of(completed);
  }

  private static Need need(Actor actor, Kind kind, String what, String role, List<Long> holders) {
    Terms terms = new Terms(actor.state() == Thread.State.TIMED_WAITING, false, Serves.NOTHING);
    return new Need(
        kind,
        holders.size() > 1 ? what + ", one of " + holders.size() : what,
        role,
        holders,
        true,
        terms,
        -1,
        null);
  }

  /**
   * Another JVM tells only the class of a joined thread. It is one of those that are at work and
   * were started through that class, so if they are all stuck, so is the one that waits.
   */
  static List<Long> candidates(Actor joiner, String joinedClass, Collection<Actor> actors) {
    List<Actor> started =
        actors.stream()
            .filter(
                actor ->
                    actor.id() != joiner.id()
                        && (FreezeAnalysis.isAtWork(actor) || runsFuture(actor))
                        && bottom(actor).getMethodName().equals("run")
                        && !Frames.dispatches(actor.stack()))
            .toList();
    List<Actor> own =
        started.stream().filter(actor -> bottom(actor).getClassName().equals(joinedClass)).toList();
    return (own.isEmpty() ? started : own).stream().map(Actor::id).toList();
  }

  /** Such a thread is the application's, even with none of its methods on the stack. */
  private static boolean runsFuture(Actor actor) {
    List<StackTraceElement> stack = actor.stack();
    return stack.subList(Math.max(0, stack.size() - 3), stack.size()).stream()
        .anyMatch(frame -> Frames.method(frame).equals("java.util.concurrent.FutureTask.run"));
  }

  private static StackTraceElement bottom(Actor actor) {
    return actor.stack().get(actor.stack().size() - 1);
  }
}
