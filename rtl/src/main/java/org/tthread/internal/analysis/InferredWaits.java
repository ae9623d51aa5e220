package org.tthread.internal.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;

/**
 * Adds to a graph with stacks what a thread dump does not say outright: which thread is the main
 * thread, and whom {@code invokeAndWait}, {@code join} and a Swing document's lock wait for. For
 * explaining, never for breaking.
 */
public final class InferredWaits {
  /** To be one of more threads than this says nothing, and would make the graph quadratic. */
  private static final int MAX_CANDIDATES = 32;

  private InferredWaits() {}

  /** Returns the id of AWT's newest thread, or 0. */
  public static long dispatchThread(Collection<ThreadNode> nodes) {
    return nodes.stream()
        .filter(node -> StackFrames.dispatches(node.stack()))
        .mapToLong(ThreadNode::id)
        .max()
        .orElse(0);
  }

  /** {@code joined} gives the threads that a thread inside {@code join} may be waiting for. */
  public static ThreadGraph complete(
      Collection<ThreadNode> nodes, long mainId, Function<ThreadNode, List<Long>> joined) {
    List<ThreadNode> completed = new ArrayList<>();
    DocumentLocks documents = new DocumentLocks(nodes);
    for (ThreadNode node : nodes) {
      WaitInfo waitInfo = node.waitInfo();
      if (node.state() == Thread.State.WAITING || node.state() == Thread.State.TIMED_WAITING) {
        if (mainId != 0 && StackFrames.isIn(node.stack(), "java.awt.EventQueue.invokeAndWait")) {
          waitInfo =
              waitInfo(
                  node,
                  WaitKind.RUNNING_CALL,
                  "the main thread to finish an invokeAndWait",
                  "is the main thread",
                  List.of(mainId));
        } else if (StackFrames.isIn(node.stack(), "java.lang.Thread.join")) {
          waitInfo =
              waitInfo(
                  node,
                  WaitKind.WORK,
                  "the end of a thread",
                  "is being joined",
                  joined.apply(node));
        } else if (DocumentLocks.isWaiting(node)) {
          String lock = "the lock of a Swing document";
          List<Long> holders = others(node, documents.possibleHolders(node));
          waitInfo = waitInfo(node, WaitKind.WORK, lock, "seems to hold " + lock, holders);
        }
      }
      completed.add(
          new ThreadNode(
              node.id(),
              node.name(),
              node.state(),
              node.id() == mainId,
              node.exiting(),
              waitInfo,
              node.stack()));
    }
    return ThreadGraph.of(completed);
  }

  private static WaitInfo waitInfo(
      ThreadNode node, WaitKind kind, String what, String role, List<Long> holders) {
    WaitMode mode =
        new WaitMode(node.state() == Thread.State.TIMED_WAITING, false, WakesFor.NOTHING);
    return new WaitInfo(
        kind,
        holders.size() > 1 ? what + ", one of " + holders.size() : what,
        role,
        holders,
        true,
        mode,
        -1,
        null);
  }

  /**
   * Another JVM tells only the class of a joined thread. It is one of those that are at work and
   * were started through that class, so if they are all stuck, so is the one that waits.
   */
  public static Function<ThreadNode, List<Long>> joinedByClass(
      Collection<ThreadNode> nodes, Function<ThreadNode, @Nullable String> joinedClass) {
    List<ThreadNode> started =
        nodes.stream()
            .filter(
                node ->
                    (StackFrames.isAtWork(node.stack()) || runsFuture(node))
                        && bottom(node).getMethodName().equals("run")
                        && !StackFrames.dispatches(node.stack()))
            .toList();
    Map<String, List<ThreadNode>> byClass =
        started.stream().collect(Collectors.groupingBy(node -> bottom(node).getClassName()));
    return joiner -> {
      String type = joinedClass.apply(joiner);
      List<ThreadNode> own = byClass.getOrDefault(type, List.of());
      boolean noOther = own.stream().allMatch(node -> node.id() == joiner.id());
      return type == null ? List.of() : others(joiner, noOther ? started : own);
    };
  }

  private static List<Long> others(ThreadNode waiter, List<ThreadNode> candidates) {
    return candidates.size() > MAX_CANDIDATES
        ? List.of()
        : candidates.stream().map(ThreadNode::id).filter(id -> id != waiter.id()).toList();
  }

  /** Such a thread is the application's, even with none of its methods on the stack. */
  private static boolean runsFuture(ThreadNode node) {
    List<StackTraceElement> stack = node.stack();
    return stack.subList(Math.max(0, stack.size() - 3), stack.size()).stream()
        .anyMatch(frame -> StackFrames.method(frame).equals("java.util.concurrent.FutureTask.run"));
  }

  private static StackTraceElement bottom(ThreadNode node) {
    return node.stack().get(node.stack().size() - 1);
  }
}
