package org.tthread.check;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * A component, or a model that one shows, is used from a worker.
 *
 * <pre>{@code
 * TTask.run(() -> label.setText("Done"));                              // wrong
 * TTask.run(() -> TThread.queue(null, () -> label.setText("Done")));   // right
 * }</pre>
 */
final class SwingCheck {
  private static final String KIND = "swing";

  /** An object that has come through more variables and calls than this is left alone. */
  private static final int MAX_TRACED = 3;

  private static final List<String> COMPONENTS =
      List.of("javax.swing.JComponent", "javax.swing.RootPaneContainer");

  /** Documents are not among them, since they have a lock of their own. */
  private static final List<String> MODELS =
      List.of(
          "javax.swing.table.TableModel",
          "javax.swing.table.TableColumnModel",
          "javax.swing.ListModel",
          "javax.swing.tree.TreeModel",
          "javax.swing.ListSelectionModel",
          "javax.swing.BoundedRangeModel",
          "javax.swing.ButtonModel",
          "javax.swing.SpinnerModel");

  private static final Pattern ANY_THREAD =
      Pattern.compile(
          "repaint|revalidate|invalidate|imageUpdate|(add|remove)\\w*Listener|getTreeLock|getToolkit|createImage|prepareImage|checkImage|getFontMetrics|print|getPrintable|getDocument|getStyledDocument|getLocale|toString|getClass|hashCode|equals|wait|notify|notifyAll");

  private final Source source;
  private final CallSearch search;
  private final Set<Tree> workers = new HashSet<>();

  /** The variables and methods that are being traced, which may lead back to themselves. */
  private final Set<@Nullable Element> tracing = new HashSet<>();

  private SwingCheck(Source source) {
    this.source = source;
    search = new CallSearch(source, this::touchesSwing, method -> true);
  }

  static void run(Source source) {
    SwingCheck check = new SwingCheck(source);
    for (MethodTree method : source.methods) {
      if (method.getParameters().isEmpty()
          && method.getBody() != null
          && source.roleOf(method) == Role.WORKER_BODY
          && !check.isOnlyARunnable(source.parent(source.parent(method)))) {
        check.examine(method.getBody(), method.getName() + "()", method);
      }
    }
    Stream.concat(source.calls.stream(), source.creations.stream())
        .forEach(check::examineArguments);
  }

  private void examineArguments(ExpressionTree call) {
    Role role = source.roleOf(call);
    List<? extends ExpressionTree> arguments = Source.argumentsOf(call);
    ExpressionTree receiver = Source.receiverOf(call);
    boolean onPool =
        receiver != null
            && arguments.size() == 1
            && source.nameOf(call).equals("execute")
            && isPool(receiver);
    boolean elsewhere =
        role == Role.ASYNC
            && arguments.stream()
                .anyMatch(
                    each ->
                        source.library.is(source.typeOf(each), "java.util.concurrent.Executor")
                            && !isPool(each));
    // A subclass of Thread may do anything with its arguments.
    boolean subclass =
        source.element(call) instanceof ExecutableElement method
            && method.getKind() == ElementKind.CONSTRUCTOR
            && !Library.isFrom(method, "java.");
    if ((role.startsWorker() || onPool) && !elsewhere && !subclass && !isOnlyARunnable(call)) {
      String name = call instanceof NewClassTree ? "new Thread" : source.nameOf(call) + "()";
      arguments.forEach(
          each -> source.codeOf(each).forEach(code -> examine(code, "given to " + name, call)));
    }
  }

  private boolean isPool(ExpressionTree executor) {
    return source.library.is(
            source.typeOf(source.resolve(executor)), "java.util.concurrent.ExecutorService")
        || source.library.is(source.typeOf(executor), "java.util.concurrent.ExecutorService");
  }

  /** Old programs hand a {@code Thread} to {@code invokeLater}. */
  private boolean isOnlyARunnable(@Nullable Tree creation) {
    return creation instanceof NewClassTree
        && Stream.concat(Stream.of(creation), source.usesOf(source.variableFor(creation)).stream())
            .anyMatch(use -> source.roleOf(source.consumerOf(use)).goesToMainThread());
  }

  private void examine(Tree code, String name, Tree start) {
    if (!workers.add(code) || source.isSuppressed(KIND, start)) {
      return;
    }
    Set<Tree> found = search.in(code);
    if (!found.isEmpty()) {
      Tree first = found.iterator().next();
      String more =
          found.size() == 1
              ? ""
              : ", with %s%d more such call%s"
                  .formatted(
                      found.size() == CallSearch.MAX_FOUND ? "at least " : "",
                      found.size() - 1,
                      found.size() == 2 ? "" : "s");
      source.warn(
          KIND,
          first,
          "%s is called off the event dispatch thread, by the worker %s at line %d%s. Make the call inside TThread.synchronize, TThread.queue or SwingUtilities.invokeLater"
              .formatted(source.nameOf(first), name, source.lineOf(start), more));
    }
  }

  private boolean touchesSwing(Tree call) {
    if (!(source.element(call) instanceof ExecutableElement method)
        || method.getKind() != ElementKind.METHOD
        || !(Library.isFrom(method, "javax.swing.") || Library.isFrom(method, "java.awt."))) {
      return false;
    }
    String name = method.getSimpleName().toString();
    Element type = source.receiverType(call, method);
    boolean touches;
    if (method.getModifiers().contains(Modifier.STATIC)) {
      touches =
          (name.startsWith("show") && isAny(type, COMPONENTS))
              || name.equals("updateComponentTreeUI");
    } else {
      boolean shows =
          name.matches("show.*Dialog")
              || (name.equals("setVisible") && source.library.is(type, "java.awt.Window"));
      touches =
          (isAny(type, COMPONENTS) || isAny(type, MODELS))
              && !ANY_THREAD.matcher(name).matches()
              && (shows || !mayBeUnshown(Source.receiverOf(call), call));
    }
    return touches && !source.isSuppressed(KIND, call);
  }

  private boolean isAny(@Nullable Element type, List<String> names) {
    return names.stream().anyMatch(name -> source.library.is(type, name));
  }

  /** A worker may build something of its own, and hand it over when it is ready. */
  private boolean mayBeUnshown(@Nullable ExpressionTree receiver, Tree use) {
    if (receiver == null || Source.isThis(receiver)) {
      // A component's or a model's own method may be running on one that the worker has just made.
      return source.bodyOf(use) instanceof MethodTree method
          && anyCaller(method, call -> Source.receiverOf(call));
    }
    if (receiver instanceof MethodInvocationTree getter) {
      ExpressionTree owner = Source.receiverOf(getter);
      return !source.nameOf(getter).matches("get.*")
          || (owner != null && !Source.isThis(owner) && mayBeUnshown(owner, use));
    }
    if (!(source.element(receiver) instanceof VariableElement variable)) {
      return receiver instanceof NewClassTree;
    }
    if (variable.getKind() == ElementKind.PARAMETER) {
      return source.parent(source.declarationOf(variable)) instanceof MethodTree method
          && anyCaller(
              method,
              call ->
                  Source.argumentsOf(call).stream()
                      .skip(method.getParameters().indexOf(source.declarationOf(variable)))
                      .findFirst()
                      .orElse(null));
    }
    if (!trace(variable)) {
      return true;
    }
    // A local variable that a worker captures was made by another thread.
    boolean answer =
        source.valuesOf(variable).stream()
            .map(Source::strip)
            .anyMatch(value -> isMadeByWorker(variable, value, use) && mayBeUnshown(value, use));
    tracing.remove(variable);
    return answer;
  }

  private boolean isMadeByWorker(VariableElement variable, ExpressionTree value, Tree use) {
    Tree maker = source.bodyOf(value);
    if (!variable.getKind().isField()) {
      // A new model that its maker only hands to the worker is not shown either.
      return isSameThread(use, maker)
          || (value instanceof NewClassTree
              && isAny(source.typeOf(value), MODELS)
              && source.usesOf(variable).stream()
                  .limit(CallSearch.MAX_FOUND)
                  .allMatch(each -> source.bodyOf(each) != maker));
    }
    Element owner = variable.getEnclosingElement();
    boolean ofWorker =
        Stream.of(Library.THREAD, "java.lang.Thread", "javax.swing.SwingWorker")
            .anyMatch(name -> source.library.is(owner, name));
    return maker == source.bodyOf(use)
        || workers.contains(maker instanceof MethodTree method ? method.getBody() : maker)
        || (ofWorker
            && isAny(source.typeOf(value), MODELS)
            && source.usesOf(variable).stream().noneMatch(this::isShownAtOnce));
  }

  private boolean isShownAtOnce(Tree model) {
    return source.consumerOf(model) instanceof NewClassTree
        && !(source.bodyOf(model) instanceof LambdaExpressionTree);
  }

  /**
   * Whether only lambdas that are given to the JDK's collections and streams lie between the two.
   */
  private boolean isSameThread(Tree use, Tree body) {
    Tree inner = source.bodyOf(use);
    return inner == body
        || (inner instanceof LambdaExpressionTree
            && source.consumerOf(inner) instanceof MethodInvocationTree call
            && source.roleOf(call) == Role.NONE
            && source.element(call) instanceof ExecutableElement method
            && !Library.isFrom(method, "java.util.concurrent.")
            && isSameThread(inner, body));
  }

  private boolean trace(@Nullable Element element) {
    return tracing.size() < MAX_TRACED && tracing.add(element);
  }

  /** Whether some call of the method gives it, as this part of the call, what may be unshown. */
  private boolean anyCaller(MethodTree method, Function<Tree, @Nullable ExpressionTree> part) {
    Element element = source.element(method);
    if (!trace(element)) {
      return !tracing.contains(element);
    }
    boolean answer =
        source.usesOf(element).stream()
            .limit(CallSearch.MAX_FOUND)
            .map(source::parent)
            .filter(MethodInvocationTree.class::isInstance)
            .anyMatch(
                call -> {
                  ExpressionTree given = part.apply(call);
                  return given != null && mayBeUnshown(Source.strip(given), call);
                });
    tracing.remove(element);
    return answer;
  }
}
