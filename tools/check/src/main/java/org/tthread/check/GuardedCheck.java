package org.tthread.check;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * A member that is marked {@code @LockedBy} is used without that lock.
 *
 * <pre>{@code
 * return balance;                                         // wrong
 * try (var held = section.guard()) { return balance; }    // right
 * }</pre>
 */
final class GuardedCheck {
  private final Source source;
  private final Locks locks;

  /** For a private method and a lock, whether all callers hold it. */
  private final Map<List<Object>, Boolean> heldByCallers = new HashMap<>();

  private GuardedCheck(Source source) {
    this.source = source;
    locks = source.locks();
  }

  static void run(Source source) {
    GuardedCheck check = new GuardedCheck(source);
    source.uses.forEach(
        (member, uses) -> {
          String lock = lockOf(member);
          if (lock != null) {
            uses.forEach(use -> check.examine(member, lock, use));
          }
        });
  }

  private static @Nullable String lockOf(@Nullable Element member) {
    for (AnnotationMirror annotation :
        member == null ? List.<AnnotationMirror>of() : member.getAnnotationMirrors()) {
      if (annotation.getAnnotationType().toString().equals("org.tthread.kernel.LockedBy")) {
        return annotation.getElementValues().values().stream()
            .map(value -> value.getValue().toString().replaceFirst("^this\\.", ""))
            .findFirst()
            .orElse(null);
      }
    }
    return null;
  }

  private void examine(Element member, String lock, ExpressionTree use) {
    ExpressionTree owner = Source.receiverOf(use);
    boolean isNew =
        owner != null
            && source.element(owner) instanceof VariableElement local
            && local.getKind() == ElementKind.LOCAL_VARIABLE
            && source.resolve(owner) instanceof NewClassTree;
    // A lock that is static, or belongs to an outer class, is not reached through the member's
    // object.
    boolean isObjectsOwn =
        lock.equals("this")
            || requireNonNull(member.getEnclosingElement()).getEnclosedElements().stream()
                .anyMatch(
                    field ->
                        field.getSimpleName().contentEquals(lock)
                            && !field.getModifiers().contains(Modifier.STATIC));
    String name = isObjectsOwn ? locks.memberName(owner, lock) : lock;
    Tree consumer = source.consumerOf(use);
    boolean writes =
        source.isAssigned(use)
            || (consumer instanceof CompoundAssignmentTree update && update.getVariable() == use)
            || (consumer instanceof UnaryTree && consumer.getKind().name().endsWith("CREMENT"));
    if (!isNew && !isHeld(use, name, isObjectsOwn, writes)) {
      source.warn(
          "guarded",
          use,
          "%s is @LockedBy(\"%s\"), but %s"
              .formatted(
                  member.getSimpleName(),
                  lock,
                  writes && isHeld(use, name, isObjectsOwn, false)
                      ? "only the read half of "
                          + name
                          + " is held here. Use beginWrite or writeGuard"
                      : name
                          + " is not held here. Enter it first, in the thread that runs this, or mark this method @LockedBy too"));
    }
  }

  private boolean isHeld(Tree use, String name, boolean exact, boolean writes) {
    Tree body = source.bodyOf(use);
    LockFlow flow = locks.flowOf(body);
    String field = new Locks.LockName(name, "").field();
    if (flow.isUnsure(field)
        || flow.heldAt(use).stream()
            .anyMatch(
                key ->
                    (exact ? key.name().equals(name) : key.field().equals(field))
                        && !(writes && key.half().equals("read")))) {
      return true;
    }
    Tree function =
        body instanceof LambdaExpressionTree
            ? body
            : source.parent(source.parent(body)) instanceof NewClassTree anonymous
                    && source.roleOf(body) != Role.WORKER_BODY
                ? anonymous
                : null;
    if (function != null || use instanceof MemberReferenceTree) {
      Tree taker =
          source.consumerOf(
              function == null || use instanceof MemberReferenceTree ? use : function);
      Role role = source.roleOf(taker);
      if (role.startsWorker() || role == Role.QUEUE || role == Role.INVOKE_LATER) {
        return false;
      }
      // A method of the program's may take the lock around it too.
      if (role == Role.RUNS_LOCKED
          || !(source.element(taker) instanceof ExecutableElement method
              && (Library.isFrom(method, "java") || Library.isFrom(method, "org.tthread.")))) {
        return true;
      }
      if (function != null) {
        return isHeld(function, name, exact, writes);
      }
    }
    Element method = source.element(body);
    if (method == null
        || method.getKind() != ElementKind.METHOD
        || field.equals(lockOf(method))
        || name.equals(lockOf(method))) {
      return true;
    }
    return method.getModifiers().contains(Modifier.PRIVATE)
        && isHeldByCallers(method, field, writes);
  }

  private boolean isHeldByCallers(Element method, String field, boolean writes) {
    List<Object> key = List.of(method, field, writes);
    Boolean known = heldByCallers.putIfAbsent(key, true); // For a method that calls itself.
    if (known != null) {
      return known;
    }
    boolean held =
        !source.usesOf(method).isEmpty()
            && source.usesOf(method).stream().allMatch(call -> isHeld(call, field, false, writes));
    heldByCallers.put(key, held);
    return held;
  }
}
