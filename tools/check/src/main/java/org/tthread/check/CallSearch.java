package org.tthread.check;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreeScanner;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * Finds certain calls in all that a piece of code runs on its own thread, within the top-level
 * class. Each method is searched once.
 */
final class CallSearch {
  /** Keeps the work linear, however many callers a method has. */
  static final int MAX_FOUND = 20;

  /** Keeps a long chain of calls from overflowing the compiler's stack. */
  private static final int MAX_DEPTH = 40;

  /** The JDK's types whose methods run a function at once. */
  private static final List<String> RUN_AT_ONCE =
      List.of(
          "java.lang.Iterable",
          "java.util.Map",
          "java.util.Optional",
          "java.util.stream.BaseStream");

  private static final class Result {
    final Set<Tree> found = new LinkedHashSet<>();
    boolean testsThread;
  }

  private final Source source;
  private final Predicate<Tree> isWanted;
  private final Predicate<MethodTree> mayFollow;
  private final Map<Tree, Result> results = new HashMap<>();
  private int depth;

  CallSearch(Source source, Predicate<Tree> isWanted, Predicate<MethodTree> mayFollow) {
    this.source = source;
    this.isWanted = isWanted;
    this.mayFollow = mayFollow;
  }

  /**
   * Returns the wanted calls and method references in the order in which they run, up to a test of
   * the thread.
   */
  Set<Tree> in(Tree code) {
    return search(code).found;
  }

  private Result search(Tree code) {
    Result result = results.get(code);
    if (result == null) {
      result = new Result();
      if (depth < MAX_DEPTH) {
        results.put(code, result); // First, for a method that calls itself.
        depth++;
        if (code instanceof MemberReferenceTree) {
          visitCall(code, result);
        } else {
          new Scanner().scan(code, result);
        }
        depth--;
      }
    }
    return result;
  }

  private void visitCall(Tree call, Result result) {
    if (result.testsThread || !(source.element(call) instanceof ExecutableElement method)) {
      return;
    }
    ExpressionTree receiver = Source.receiverOf(call);
    if (source.roleOf(call) == Role.THREAD_TEST) {
      result.testsThread = true;
    } else if (isWanted.test(call)) {
      add(List.of(call), result);
    } else if (source.declarationOf(method) instanceof MethodTree callee) {
      if (callee.getBody() != null
          && mayFollow.test(callee)
          && method.getKind() == ElementKind.METHOD) {
        Result inner = search(callee.getBody());
        Set<Tree> found = new LinkedHashSet<>(inner.found);
        dropSwitchedOff(call, callee, found);
        add(found, result);
        // A method that answers such a test, or asserts it, stands for the test.
        result.testsThread =
            inner.testsThread
                && (method.getReturnType().getKind() == TypeKind.BOOLEAN
                    || callee.getName().toString().matches("(assert|check|ensure|require).*"));
      }
    } else if (Library.isFrom(method, "java.") && receiver != null) {
      Element type = source.typeOf(receiver);
      boolean runsArguments = RUN_AT_ONCE.stream().anyMatch(name -> source.library.is(type, name));
      for (ExpressionTree function :
          runsArguments
              ? functionsGivenTo(call, method)
              : method.getSimpleName().contentEquals("run")
                  ? List.of(receiver)
                  : List.<ExpressionTree>of()) {
        source.codeOf(function).forEach(code -> add(in(code), result));
      }
    }
  }

  /** Drops what a literal argument turns off, as {@code load(false)} does to {@code if (show)}. */
  private void dropSwitchedOff(Tree call, MethodTree callee, Set<Tree> found) {
    List<? extends ExpressionTree> arguments = Source.argumentsOf(call);
    for (int i = 0;
        i < Math.min(arguments.size(), callee.getParameters().size()) && !found.isEmpty();
        i++) {
      if (arguments.get(i) instanceof LiteralTree literal) {
        for (Tree use : source.usesOf(source.element(callee.getParameters().get(i)))) {
          dropSwitchedOff(use, literal.getValue(), found);
        }
      }
    }
  }

  private void dropSwitchedOff(Tree expression, @Nullable Object value, Set<Tree> found) {
    Tree consumer = source.consumerOf(expression);
    if (consumer instanceof IfTree test && value instanceof Boolean holds) {
      Tree dead = holds ? test.getElseStatement() : test.getThenStatement();
      if (holds && test.getThenStatement().toString().matches("(?s).*\\breturn\\b[^;]*;[\\s}]*")) {
        found.retainAll(in(test.getThenStatement()));
      } else if (dead != null) {
        found.removeAll(in(dead));
      }
    } else if (consumer instanceof UnaryTree && value instanceof Boolean holds) {
      dropSwitchedOff(consumer, !holds, found);
    } else if (consumer instanceof BinaryTree both) {
      Tree.Kind kind = both.getKind();
      if (value == null && both.getRightOperand().getKind() == Tree.Kind.NULL_LITERAL) {
        dropSwitchedOff(both, kind == Tree.Kind.EQUAL_TO, found);
      } else if (value instanceof Boolean holds
          && kind == (holds ? Tree.Kind.CONDITIONAL_OR : Tree.Kind.CONDITIONAL_AND)) {
        dropSwitchedOff(both, holds, found);
      }
    }
  }

  /** Leaves out a function that is merely stored, as by {@code List.add}. */
  private static List<ExpressionTree> functionsGivenTo(Tree call, ExecutableElement method) {
    List<? extends ExpressionTree> arguments = Source.argumentsOf(call);
    return IntStream.range(0, Math.min(arguments.size(), method.getParameters().size()))
        .filter(
            i ->
                method.getParameters().get(i).asType().toString().startsWith("java.util.function."))
        .<ExpressionTree>mapToObj(arguments::get)
        .toList();
  }

  private static void add(Collection<Tree> calls, Result result) {
    List.copyOf(calls).stream()
        .takeWhile(call -> result.found.size() < MAX_FOUND)
        .forEach(result.found::add);
  }

  private final class Scanner extends TreeScanner<@Nullable Void, Result> {
    @Override
    public @Nullable Void scan(@Nullable Tree tree, Result result) {
      if (!(tree instanceof LambdaExpressionTree || tree instanceof ClassTree)) {
        super.scan(tree, result);
        if (tree instanceof MethodInvocationTree) {
          visitCall(tree, result);
        }
      }
      return null;
    }
  }
}
