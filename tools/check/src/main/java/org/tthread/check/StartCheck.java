package org.tthread.check;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import org.jspecify.annotations.Nullable;

/**
 * A thread or a task is made and can never be started, or {@code execute} is called directly.
 *
 * <pre>{@code
 * new Backup();                   // wrong
 * TThread.create(Backup::new);    // right
 * }</pre>
 */
final class StartCheck {
  private static final String KIND = "start";

  private StartCheck() {}

  static void run(Source source) {
    for (NewClassTree creation : source.creations) {
      Element type = source.typeOf(creation);
      if (source.library.is(type, Library.THREAD)
          && !mayStart(source, creation)
          && !mayStartItself(source, type)) {
        source.warn(
            KIND,
            creation,
            "this thread is never started: a bare new does not start it. Write TThread.create(() -> new %s(...)), or call start()"
                .formatted(creation.getIdentifier()));
      }
    }
    for (MethodInvocationTree call : source.calls) {
      Role role = source.roleOf(call);
      if (role == Role.UNSTARTED_WORKER && !mayStart(source, call)) {
        source.warn(
            KIND,
            call,
            "the thread or task that %s() returns is never started. Call start() on it"
                .formatted(source.nameOf(call)));
      } else if (role == Role.WORKER_BODY
          && source.nameOf(call).equals("execute")
          && call.getArguments().isEmpty()
          && !isOwnCall(call)) {
        source.warn(
            KIND,
            call,
            "this runs execute on the calling thread. Call start(), or make the thread with TThread.create");
      }
    }
  }

  /** A thread may call its base class's {@code execute}, or its own again. */
  private static boolean isOwnCall(MethodInvocationTree call) {
    ExpressionTree receiver = Source.receiverOf(call);
    return receiver == null || Source.isThis(receiver);
  }

  /** Whether a value is started, or goes where it cannot be followed. */
  private static boolean mayStart(Source source, Tree value) {
    Element variable = source.variableFor(value);
    if (variable == null) {
      return isStartOrEscape(source, value);
    }
    boolean confined =
        !variable.getKind().isField() || variable.getModifiers().contains(Modifier.PRIVATE);
    Tree consumer = source.consumerOf(value);
    return !confined
        || (consumer instanceof AssignmentTree && isStartOrEscape(source, consumer))
        || source.usesOf(variable).stream()
            .anyMatch(use -> !source.isAssigned(use) && isStartOrEscape(source, use));
  }

  private static boolean isStartOrEscape(Source source, Tree use) {
    Tree consumer = source.consumerOf(use);
    if (consumer instanceof MemberSelectTree
        && source.element(consumer) instanceof ExecutableElement method) {
      boolean isOurs =
          Library.isFrom(method, "org.tthread.classes.")
              || Library.isFrom(method, "org.tthread.threading.");
      return !isOurs || method.getSimpleName().toString().matches("start|resume");
    }
    return !(consumer instanceof ExpressionStatementTree
        || consumer instanceof MemberSelectTree
        || consumer instanceof BinaryTree
        || consumer instanceof TryTree);
  }

  /** A constructor may start its thread, or hand it on. Without its text, that is not known. */
  private static boolean mayStartItself(Source source, @Nullable Element type) {
    if (!(type instanceof TypeElement declared)
        || declared.getQualifiedName().contentEquals(Library.THREAD)) {
      return false;
    }
    Tree text =
        source.declarationOf(type) != null ? source.declarationOf(type) : source.textOf(type);
    if (!(text instanceof ClassTree body)) {
      return true;
    }
    String code =
        body.getMembers().stream()
            .filter(
                member ->
                    !(member instanceof MethodTree method
                        && method.getName().contentEquals("execute")))
            .map(Tree::toString)
            .collect(Collectors.joining());
    return Pattern.compile("\\b(start|resume)\\b|[(,=] ?this[,);]").matcher(code).find()
        || (declared.getSuperclass() instanceof DeclaredType base
            && mayStartItself(source, base.asElement()));
  }
}
