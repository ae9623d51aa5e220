package org.tthread.check;

import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The main thread is made to wait: by a sleep in a call that it runs, or by a worker that waits for
 * it while holding a lock.
 *
 * <pre>{@code
 * try (var held = section.guard()) { synchronize(this::show); }   // wrong
 * try (var held = section.guard()) { queue(this::show); }         // right
 * }</pre>
 */
final class BlocksCheck {
  private static final String KIND = "blocks";

  private BlocksCheck() {}

  static void run(Source source) {
    Locks locks = source.locks();
    CallSearch pauses = new CallSearch(source, call -> pauses(source, call), method -> true);
    // A method that uses locks itself may leave before it waits.
    CallSearch waits =
        new CallSearch(
            source, call -> waits(source, call), method -> !locks.byBody.containsKey(method));
    Set<Tree> reported = new HashSet<>();
    Set<Tree> onMainThread = new HashSet<>();
    for (MethodInvocationTree call : source.calls) {
      Role role = source.roleOf(call);
      if (role == Role.THREAD_TEST) {
        onMainThread.add(source.bodyOf(call)); // Or it may be.
      }
      for (Tree code :
          role.goesToMainThread()
              ? call.getArguments().stream().flatMap(each -> source.codeOf(each).stream()).toList()
              : List.<Tree>of()) {
        onMainThread.add(source.parent(code));
        for (Tree pause :
            role == Role.SYNCHRONIZE || role == Role.QUEUE ? pauses.in(code) : Set.<Tree>of()) {
          if (reported.add(pause)) {
            source.warn(
                KIND,
                pause,
                (source.roleOf(pause) == Role.SLEEP
                        ? "this sleeps on the main thread, inside the %s at line %d, and freezes the window. Sleep in the worker, between two calls"
                        : "invokeAndWait fails on the main thread, where the %s at line %d runs it. Make the call directly")
                    .formatted(source.nameOf(call), source.lineOf(call)));
          }
        }
      }
    }
    for (MethodInvocationTree call :
        locks.byBody.isEmpty() ? List.<MethodInvocationTree>of() : source.calls) {
      Tree body = source.bodyOf(call);
      if (!locks.byBody.containsKey(body) || onMainThread.contains(body)) {
        continue;
      }
      LockFlow flow = locks.flowOf(body);
      Locks.LockName held =
          flow.heldAt(call).stream()
              .filter(key -> !flow.isUnsure(key.field()))
              .findFirst()
              .orElse(null);
      for (Tree wait : held == null ? Set.<Tree>of() : waits.in(call)) {
        if (reported.add(wait)) {
          source.warn(
              KIND,
              wait,
              "%s waits for another thread while %s is held at line %d, which is a deadlock if that thread wants the lock. Leave it first%s"
                  .formatted(
                      source.nameOf(wait),
                      held,
                      source.lineOf(call),
                      source.roleOf(wait) == Role.SYNCHRONIZE ? ", or use queue" : ""));
        }
      }
    }
  }

  private static boolean pauses(Source source, Tree call) {
    Role role = source.roleOf(call);
    return role == Role.INVOKE_AND_WAIT
        || (role == Role.SLEEP && !Source.argumentsOf(call).toString().equals("0"));
  }

  private static boolean waits(Source source, Tree call) {
    Role role = source.roleOf(call);
    return role == Role.SYNCHRONIZE
        || role == Role.INVOKE_AND_WAIT
        || (role == Role.JOIN && Source.argumentsOf(call).stream().allMatch(source::isNoLimit));
  }
}
