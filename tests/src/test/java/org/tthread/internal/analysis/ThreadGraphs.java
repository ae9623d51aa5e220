package org.tthread.internal.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;

/** Makes up threads, and reports on them. */
public abstract class ThreadGraphs {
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

  protected static ThreadNode node(
      long id, Thread.State state, WaitInfo waitInfo, String... methods) {
    return new ThreadNode(id, "t" + id, state, id == MAIN, false, waitInfo, stack(methods));
  }

  protected static ThreadNode runs(long id, String... methods) {
    return node(id, Thread.State.RUNNABLE, null, methods);
  }

  protected static ThreadNode waits(long id, String... methods) {
    return node(id, Thread.State.WAITING, null, methods);
  }

  protected static WaitInfo lockOf(long holder, boolean timed) {
    return new WaitInfo(
        WaitKind.LOCK,
        "lock " + holder,
        "holds it",
        List.of(holder),
        false,
        new WaitMode(timed, false, WakesFor.NOTHING),
        -1,
        null);
  }

  protected static ThreadNode locks(long id, long holder, String method) {
    return node(id, Thread.State.WAITING, lockOf(holder, false), method);
  }

  protected static FreezeReport sampled(
      List<List<StackTraceElement>> stacks, List<ThreadNode> nodes) {
    Thread.State state = nodes.get(0).state();
    return examined(stacks.stream().map(stack -> new Sample(state, stack)).toList(), nodes);
  }

  protected static FreezeReport examined(List<Sample> samples, List<ThreadNode> nodes) {
    ThreadGraph graph = ThreadGraph.of(nodes);
    return new FreezeReport(
        graph,
        GraphAnalysis.of(graph).frozen(),
        new Evidence("is silent", null, samples, ProgramCode.UNKNOWN));
  }

  protected static FreezeReport report(ThreadNode... nodes) {
    return sampled(List.of(nodes[0].stack()), List.of(nodes));
  }
}
