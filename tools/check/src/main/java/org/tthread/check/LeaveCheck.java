package org.tthread.check;

import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SynchronizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.VariableTree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import org.tthread.check.Locks.Use;

/**
 * A lock is entered and not left, or is not entered where the program means to.
 *
 * <pre>{@code
 * section.enter(); work(); section.leave();                        // wrong
 * section.enter(); try { work(); } finally { section.leave(); }    // right
 * }</pre>
 */
final class LeaveCheck {
  private static final String KIND = "leave";

  /** The names of methods that are there to take a lock. */
  private static final Pattern WRAPPER =
      Pattern.compile("(?i)(try)?(lock|enter|acquire|begin|hold|take).*|.*(lock|locked)");

  private LeaveCheck() {}

  static void run(Source source) {
    source
        .locks()
        .byBody
        .forEach(
            (body, uses) -> {
              uses.forEach(use -> checkResult(source, use));
              checkPaths(source, body, uses);
            });
    source.blocks.forEach(block -> checkBlock(source, block));
  }

  private static void checkResult(Source source, Use use) {
    boolean ignored = source.consumerOf(use.call()) instanceof ExpressionStatementTree;
    Element variable = source.variableFor(use.call());
    boolean unused =
        variable != null
            && variable.getKind() == ElementKind.LOCAL_VARIABLE
            && source.usesOf(variable).isEmpty();
    boolean timed =
        use.role() == Role.WAIT_TO_ENTER
            && Source.argumentsOf(use.call()).stream()
                .anyMatch(timeout -> timeout instanceof LiteralTree);
    if (use.role() == Role.GUARD && (ignored || unused)) {
      source.warn(
          KIND,
          use.call(),
          "this guard is dropped, so %s is never left. Write try (var held = %s) { ... }"
              .formatted(use.key(), use.call()));
    } else if ((use.role() == Role.TRY || timed) && (ignored || unused)) {
      source.warn(
          KIND,
          use.call(),
          "the result of %s is ignored, so %s may not be held. Test it, and leave only if it has been entered"
              .formatted(source.nameOf(use.call()), use.key()));
    }
  }

  private static void checkPaths(Source source, Tree body, List<Use> uses) {
    Set<Use> reported = new HashSet<>();
    List<Use> leaves = uses.stream().filter(use -> use.role() == Role.LEAVE).toList();
    Set<LockFlow.Leak> leaks = source.locks().flowOf(body).leaks;
    for (LockFlow.Leak leak : leaks) {
      Use enter = leak.enter();
      Use stray =
          leaves.stream()
              .filter(
                  leave ->
                      uses.stream()
                          .noneMatch(
                              use -> use.role() != Role.LEAVE && use.key().equals(leave.key())))
              .findFirst()
              .orElse(null);
      boolean isLeftHere = leaves.stream().anyMatch(leave -> leave.key().equals(enter.key()));
      String problem;
      if (!reported.add(enter) || enter.role() == Role.GUARD) {
        continue;
      } else if (isLeftHere
          && leaks.contains(new LockFlow.Leak(enter, false))
          && (isWrapper(body) || source.locks().isLeftElsewhere(enter.key()))) {
        continue; // It keeps the lock on success, for its caller.
      } else if (isLeftHere) {
        problem =
            leaks.contains(new LockFlow.Leak(enter, false))
                ? "is not left on every path"
                : "is not left if an exception is thrown";
      } else if (stray != null && isMixUp(source, enter, stray)) {
        source.warn(
            KIND,
            enter.call(),
            "%s is entered, but %s is left. Leave what was entered"
                .formatted(enter.key(), stray.key()));
        continue;
      } else if (stray == null && !isHandedOn(source, body, enter)) {
        problem = "is never left";
      } else {
        continue;
      }
      String note =
          source.nameOf(enter.call()).equals("beginWrite")
                  && !(source.consumerOf(enter.call()) instanceof ExpressionStatementTree)
              ? ". beginWrite takes the lock whatever it returns"
              : "";
      source.warn(
          KIND,
          enter.call(),
          "%s %s%s. Begin a try right after the enter, and leave the same lock in its finally block"
              .formatted(enter.key(), problem, note));
    }
  }

  /**
   * A method that passes from one lock to the next has no reason to leave in a {@code finally}
   * block.
   */
  private static boolean isMixUp(Source source, Use enter, Use leave) {
    Tree block = source.parent(source.parent(leave.call()));
    boolean sameField =
        enter.key().field().equals(leave.key().field())
            && !enter.key().name().equals(leave.key().name());
    return !sameField
        && source.parent(block) instanceof TryTree attempt
        && attempt.getFinallyBlock() == block;
  }

  private static boolean isWrapper(Tree body) {
    return body instanceof MethodTree method && WRAPPER.matcher(method.getName()).matches();
  }

  /** Whether some other code may be meant to leave the lock. */
  private static boolean isHandedOn(Source source, Tree body, Use enter) {
    if (!(body instanceof MethodTree method)) {
      // A lambda that does nothing else is a wrapper.
      return source.locks().isLeftElsewhere(enter.key()) || source.consumerOf(enter.call()) == body;
    }
    return isWrapper(body)
        || source.locks().isLeftElsewhere(enter.key())
        || source.nameOf(method).equals("<init>")
        || (method.getReturnType() != null
            && source.library.is(source.typeOf(method.getReturnType()), "java.lang.AutoCloseable"))
        || source.consumerOf(enter.call()) instanceof ReturnTree
        || (method.getBody().getStatements().size() == 1
            && source.consumerOf(enter.call()) instanceof ExpressionStatementTree
            && source.parent(source.parent(enter.call())) == method.getBody())
        || (enter.lock() != null
            && source.library.is(source.typeOf(enter.lock()), "org.tthread.kernel.MutexLock"));
  }

  private static void checkBlock(Source source, StatementTree block) {
    if (block instanceof SynchronizedTree monitor
        && source.library.isLock(source.typeOf(monitor.getExpression()))) {
      source.warn(
          KIND,
          block,
          "synchronized takes Java's monitor, and does not enter %s. Enter it, and leave it in a finally block"
              .formatted(Source.strip(monitor.getExpression())));
    } else if (block instanceof TryTree attempt && !attempt.getBlock().getStatements().isEmpty()) {
      for (Tree resource : attempt.getResources()) {
        Tree lock =
            resource instanceof VariableTree variable ? variable.getInitializer() : resource;
        boolean shared =
            source.element(lock) instanceof VariableElement variable
                && variable.getKind() != ElementKind.LOCAL_VARIABLE;
        boolean closing =
            source.bodyOf(block) instanceof MethodTree method
                && method.getName().toString().matches("close|free|destroy|dispose");
        if (shared && !closing && source.library.isLock(source.typeOf(lock))) {
          source.warn(
              KIND,
              resource,
              "this frees %s, and does not enter it. Write try (var held = %s.guard()), or enter and leave it"
                  .formatted(lock, lock));
        }
      }
    }
  }
}
