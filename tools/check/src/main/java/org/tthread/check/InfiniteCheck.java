package org.tthread.check;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * {@code INFINITE} is used as the largest number, which it is in Delphi. Here it is -1.
 *
 * <pre>{@code
 * Math.min(timeout, INFINITE)                  // wrong
 * timeout == INFINITE ? INFINITE : timeout / 2 // right
 * }</pre>
 */
final class InfiniteCheck {
  private static final Set<Tree.Kind> NUMERIC =
      EnumSet.of(
          Tree.Kind.PLUS,
          Tree.Kind.MINUS,
          Tree.Kind.MULTIPLY,
          Tree.Kind.DIVIDE,
          Tree.Kind.REMAINDER,
          Tree.Kind.PLUS_ASSIGNMENT,
          Tree.Kind.MINUS_ASSIGNMENT,
          Tree.Kind.LESS_THAN,
          Tree.Kind.LESS_THAN_EQUAL,
          Tree.Kind.GREATER_THAN,
          Tree.Kind.GREATER_THAN_EQUAL);

  private InfiniteCheck() {}

  static void run(Source source) {
    source.uses.forEach(
        (element, uses) -> {
          if (isInfinite(element)) {
            uses.forEach(use -> examine(source, use));
          }
        });
  }

  private static boolean isInfinite(@Nullable Element element) {
    return element != null
        && element.getSimpleName().contentEquals("INFINITE")
        && Library.isFrom(element, "org.tthread.");
  }

  private static void examine(Source source, ExpressionTree use) {
    Element copy = source.variableFor(use);
    boolean alwaysInfinite =
        copy != null
            && source.valuesOf(copy).size() == 1
            && (copy.getKind() == ElementKind.LOCAL_VARIABLE
                || copy.getModifiers().contains(Modifier.FINAL));
    // A program that tests its copy for equality knows the rule.
    List<ExpressionTree> uses =
        alwaysInfinite
                && source.usesOf(copy).stream()
                    .map(source::consumerOf)
                    .noneMatch(
                        each -> each instanceof BinaryTree && !NUMERIC.contains(each.getKind()))
            ? source.usesOf(copy)
            : List.of(use);
    for (ExpressionTree each : uses) {
      if (isUsedAsNumber(source, each)) {
        source.warn(
            "infinite",
            each,
            "INFINITE is -1, not the largest number as in Delphi, so arithmetic and ordering go wrong. Test for it with == first");
      }
    }
  }

  private static boolean isUsedAsNumber(Source source, Tree use) {
    Tree consumer = source.consumerOf(use);
    if (consumer instanceof MethodInvocationTree
        && source.element(consumer) instanceof ExecutableElement method) {
      return Library.isFrom(method, "java.")
          && source
              .nameOf(consumer)
              .matches(
                  "min|max|clamp|compare|sum|(add|subtract|multiply)Exact|ofMillis|to[A-Z]\\w+s");
    }
    return consumer != null
        && NUMERIC.contains(consumer.getKind())
        && source.typeOf(consumer) == null;
  }
}
