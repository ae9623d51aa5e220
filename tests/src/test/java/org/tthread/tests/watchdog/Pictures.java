package org.tthread.tests.watchdog;

import java.util.List;
import java.util.stream.Stream;
import org.tthread.internal.watchdog.Analysis;
import org.tthread.internal.watchdog.FreezeReport;
import org.tthread.internal.watchdog.FreezeReport.Sample;
import org.tthread.internal.watchdog.Obstacle.Kind;
import org.tthread.internal.watchdog.Picture;
import org.tthread.internal.watchdog.Picture.Actor;
import org.tthread.internal.watchdog.Picture.Need;
import org.tthread.internal.watchdog.Picture.Serves;
import org.tthread.internal.watchdog.Picture.Terms;

/** Makes up threads, and reports on them. */
public abstract class Pictures {
  protected static final long MAIN = 1;
  protected static final String LATCH = "java.util.concurrent.CountDownLatch.await";

  protected static List<StackTraceElement> stack(String... methods) {
    return Stream.of(methods)
        .map(
            method -> {
              int dot = method.lastIndexOf('.');
              return new StackTraceElement(
                  method.substring(0, dot), method.substring(dot + 1), "A.java", 7);
            })
        .toList();
  }

  protected static Actor actor(long id, Thread.State state, Need need, String... methods) {
    return new Actor(id, "t" + id, state, id == MAIN, false, need, stack(methods));
  }

  protected static Actor runs(long id, String... methods) {
    return actor(id, Thread.State.RUNNABLE, null, methods);
  }

  protected static Actor waits(long id, String... methods) {
    return actor(id, Thread.State.WAITING, null, methods);
  }

  protected static Need lockOf(long holder, boolean timed) {
    return new Need(
        Kind.LOCK,
        "lock " + holder,
        "holds it",
        List.of(holder),
        false,
        new Terms(timed, false, Serves.NOTHING),
        -1,
        null);
  }

  protected static Actor locks(long id, long holder, String method) {
    return actor(id, Thread.State.WAITING, lockOf(holder, false), method);
  }

  protected static FreezeReport sampled(List<List<StackTraceElement>> stacks, List<Actor> actors) {
    Thread.State state = actors.get(0).state();
    return examined(stacks.stream().map(stack -> new Sample(state, stack)).toList(), actors);
  }

  protected static FreezeReport examined(List<Sample> samples, List<Actor> actors) {
    Picture picture = Picture.of(actors);
    return new FreezeReport(picture, Analysis.of(picture).frozen(), samples, "is silent");
  }

  protected static FreezeReport report(Actor... actors) {
    return sampled(List.of(actors[0].stack()), List.of(actors));
  }
}
