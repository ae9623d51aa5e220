package org.tthread.freeze;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.InferredWaits;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;

/** What a saved dump has said of one thread so far. */
final class DumpedThread {
  /** An object that is locked or waited for. */
  record Lock(String type, String address) {
    @Override
    public String toString() {
      return type + '@' + address;
    }
  }

  final String name;
  final List<StackTraceElement> stack = new ArrayList<>();
  final List<Lock> locked = new ArrayList<>();
  Thread.@Nullable State state;
  @Nullable Lock awaited;

  /** Whether it waits to take that lock, and not merely for a notice on it. */
  boolean wantsLock;

  @Nullable String ownerName;

  DumpedThread(String name) {
    this.name = name;
  }

  /** Some formats give no state, but the innermost frames tell whether a thread waits. */
  private Thread.State state() {
    if (state != null) {
      return state;
    }
    if (!StackFrames.isWaiting(stack)) {
      return wantsLock ? Thread.State.BLOCKED : Thread.State.RUNNABLE;
    }
    List<String> methods = stack.stream().limit(6).map(StackTraceElement::getMethodName).toList();
    // Without a timeout, join calls the join that has one.
    boolean timed =
        StackFrames.sleeps(stack)
            || methods.contains("parkNanos")
            || Collections.frequency(methods, "join") == 1;
    return timed ? Thread.State.TIMED_WAITING : Thread.State.WAITING;
  }

  /** A dump lists a monitor as locked even while its thread has let go of it to wait. */
  private Stream<Lock> held() {
    boolean inWait = !stack.isEmpty() && stack.get(0).getMethodName().startsWith("wait");
    return locked.stream()
        .skip(inWait && awaited == null ? 1 : 0)
        .filter(lock -> !lock.equals(awaited));
  }

  /** Makes the picture of one dump. A thread's id in it is its position, since not all have one. */
  static ThreadGraph toGraph(List<DumpedThread> threads) {
    Map<Lock, List<Long>> owners = new HashMap<>();
    Map<String, List<Long>> named = new HashMap<>();
    for (int i = 0; i < threads.size(); i++) {
      Long id = i + 1L;
      threads
          .get(i)
          .held()
          .distinct()
          .forEach(lock -> owners.computeIfAbsent(lock, key -> new ArrayList<>()).add(id));
      named.computeIfAbsent(threads.get(i).name, key -> new ArrayList<>()).add(id);
    }
    List<ThreadNode> nodes = new ArrayList<>();
    for (DumpedThread thread : threads) {
      Thread.State state = thread.state();
      boolean blocked = state == Thread.State.BLOCKED;
      List<Long> owner = only(named.get(thread.ownerName));
      if (owner.isEmpty() && (blocked || thread.wantsLock)) {
        owner = only(owners.get(thread.awaited));
      }
      WaitInfo waitInfo =
          thread.awaited != null && state != Thread.State.RUNNABLE && (blocked || !owner.isEmpty())
              ? WaitInfo.ofLock(state, thread.awaited.toString(), owner)
              : null;
      nodes.add(
          new ThreadNode(
              nodes.size() + 1, thread.name, state, false, false, waitInfo, thread.stack));
    }
    return InferredWaits.complete(
        nodes,
        dispatchThread(nodes),
        InferredWaits.joinedByClass(
            nodes,
            joiner -> {
              Lock joined = threads.get((int) joiner.id() - 1).awaited;
              return joined == null ? "" : joined.type();
            }));
  }

  /** An owner that could be one of several is none: a wrong one might make up a deadlock. */
  private static List<Long> only(@Nullable List<Long> ids) {
    return ids != null && ids.size() == 1 ? ids : List.of();
  }

  /** A stack may have been cut short, and a thread renamed. Of several, a busy one is the news. */
  private static long dispatchThread(List<ThreadNode> nodes) {
    return nodes.stream()
        .filter(node -> !node.stack().isEmpty())
        .filter(
            node ->
                node.name().startsWith("AWT-EventQueue") || StackFrames.dispatches(node.stack()))
        .min(Comparator.comparing(node -> StackFrames.awaitsEvents(node.stack())))
        .map(ThreadNode::id)
        .orElse(0L);
  }
}
