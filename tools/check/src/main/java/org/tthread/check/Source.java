package org.tthread.check;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * One top-level class, indexed in one pass so that each question of a check takes constant time.
 */
final class Source {
  final Library library;

  // In the order of the text.
  final List<MethodTree> methods = new ArrayList<>();
  final List<MethodInvocationTree> calls = new ArrayList<>();
  final List<NewClassTree> creations = new ArrayList<>();

  /** The {@code try} and {@code synchronized} statements. */
  final List<StatementTree> blocks = new ArrayList<>();

  /** Where each variable and method is named. */
  final Map<Element, List<ExpressionTree>> uses = new LinkedHashMap<>();

  private final Trees trees;
  private final TreePath unit;
  private final Map<Tree, Tree> parents = new HashMap<>();
  private final Map<Element, Tree> declarations = new HashMap<>();

  /** What each variable is set to. */
  private final Map<Element, List<ExpressionTree>> values = new HashMap<>();

  private @Nullable Locks locks;

  Source(Trees trees, Library library, CompilationUnitTree unit, ClassTree type) {
    this.trees = trees;
    this.library = library;
    this.unit = new TreePath(unit);
    new TreeScanner<@Nullable Void, Tree>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, Tree parent) {
        if (tree != null) {
          parents.put(tree, parent);
          index(tree);
          tree.accept(this, tree);
        }
        return null;
      }
    }.scan(type, unit);
  }

  private void index(Tree tree) {
    switch (tree.getKind()) {
      case IDENTIFIER, MEMBER_SELECT, MEMBER_REFERENCE -> {
        Element named = element(tree);
        if (named instanceof VariableElement || named instanceof ExecutableElement) {
          add(uses, named, (ExpressionTree) tree);
        }
      }
      case METHOD_INVOCATION -> calls.add((MethodInvocationTree) tree);
      case NEW_CLASS -> creations.add((NewClassTree) tree);
      case TRY, SYNCHRONIZED -> blocks.add((StatementTree) tree);
      case ASSIGNMENT ->
          add(
              values,
              element(((AssignmentTree) tree).getVariable()),
              ((AssignmentTree) tree).getExpression());
      case METHOD -> {
        methods.add((MethodTree) tree);
        declarations.put(element(tree), tree);
      }
      case CLASS -> declarations.put(element(tree), tree);
      case VARIABLE -> {
        declarations.put(element(tree), tree);
        add(values, element(tree), ((VariableTree) tree).getInitializer());
      }
      default -> {}
    }
  }

  private static void add(
      Map<Element, List<ExpressionTree>> map,
      @Nullable Element key,
      @Nullable ExpressionTree tree) {
    if (key != null && tree != null && tree.getKind() != Tree.Kind.NULL_LITERAL) {
      map.computeIfAbsent(key, absent -> new ArrayList<>(2)).add(tree);
    }
  }

  Locks locks() {
    if (locks == null) {
      locks = new Locks(this);
    }
    return locks;
  }

  // Elements and types

  @Nullable Element element(@Nullable Tree tree) {
    return tree == null ? null : trees.getElement(new TreePath(unit, tree));
  }

  /** Returns the class or interface of an expression. */
  @Nullable Element typeOf(Tree tree) {
    return trees.getTypeMirror(new TreePath(unit, tree)) instanceof DeclaredType type
        ? type.asElement()
        : null;
  }

  @Nullable Tree declarationOf(@Nullable Element element) {
    return declarations.get(element);
  }

  /** Also for a class in another file, if javac has its text just now. */
  @Nullable Tree textOf(Element type) {
    return trees.getTree(type);
  }

  List<ExpressionTree> usesOf(@Nullable Element element) {
    return uses.getOrDefault(element, List.of());
  }

  List<ExpressionTree> valuesOf(@Nullable Element variable) {
    return values.getOrDefault(variable, List.of());
  }

  /** Strips casts and parentheses, and follows a variable that is set once. */
  ExpressionTree resolve(ExpressionTree expression) {
    ExpressionTree bare = strip(expression);
    Element variable = element(bare);
    return variable instanceof VariableElement
            && variable.getKind() != ElementKind.PARAMETER
            && valuesOf(variable).size() == 1
        ? strip(valuesOf(variable).get(0))
        : bare;
  }

  /** Whether a timeout is a constant that means none. */
  boolean isNoLimit(ExpressionTree timeout) {
    return element(timeout) instanceof VariableElement constant
        && constant.getConstantValue() instanceof Long value
        && (value == -1 || value >= 0xFFFF_FFFFL);
  }

  static ExpressionTree strip(ExpressionTree tree) {
    return tree instanceof ParenthesizedTree inner
        ? strip(inner.getExpression())
        : tree instanceof TypeCastTree cast ? strip(cast.getExpression()) : tree;
  }

  static boolean isThis(Tree tree) {
    return (tree instanceof IdentifierTree name
            && (name.getName().contentEquals("this") || name.getName().contentEquals("super")))
        || (tree instanceof MemberSelectTree select
            && select.getIdentifier().contentEquals("this"));
  }

  // Calls, method references and creations

  /** Returns the name of the method, or {@code <init>}. */
  String nameOf(Tree call) {
    Element method = element(call);
    return method == null ? "" : method.getSimpleName().toString();
  }

  static @Nullable ExpressionTree receiverOf(Tree call) {
    Tree named =
        call instanceof MethodInvocationTree invocation ? invocation.getMethodSelect() : call;
    return named instanceof MemberSelectTree select
        ? strip(select.getExpression())
        : named instanceof MemberReferenceTree reference
            ? strip(reference.getQualifierExpression())
            : null;
  }

  static List<? extends ExpressionTree> argumentsOf(@Nullable Tree call) {
    return call instanceof MethodInvocationTree invocation
        ? invocation.getArguments()
        : call instanceof NewClassTree creation ? creation.getArguments() : List.of();
  }

  /**
   * Returns the type that a method is called on, which may be a subtype of the one that declares
   * it.
   */
  @Nullable Element receiverType(Tree call, ExecutableElement method) {
    Tree named =
        call instanceof MethodInvocationTree invocation ? invocation.getMethodSelect() : call;
    if (named instanceof MemberSelectTree select) {
      return typeOf(select.getExpression());
    }
    if (named instanceof MemberReferenceTree reference) {
      return typeOf(reference.getQualifierExpression());
    }
    if (named instanceof IdentifierTree
        && method.getKind() == ElementKind.METHOD
        && method.getEnclosingElement() instanceof TypeElement owner) {
      for (ClassTree type = enclosing(call, ClassTree.class);
          type != null;
          type = enclosing(type, ClassTree.class)) {
        if (library.is(element(type), owner.getQualifiedName().toString())) {
          return element(type);
        }
      }
    }
    return method.getEnclosingElement();
  }

  Role roleOf(@Nullable Tree call) {
    return call != null && element(call) instanceof ExecutableElement method
        ? library.roleOf(method, () -> receiverType(call, method))
        : Role.NONE;
  }

  /**
   * Returns the code that runs if this is given as a {@code Runnable} or the like, as far as it is
   * known.
   */
  List<Tree> codeOf(ExpressionTree argument) {
    ExpressionTree value = resolve(argument);
    if (value instanceof LambdaExpressionTree lambda) {
      return List.of(lambda.getBody());
    }
    if (value instanceof MemberReferenceTree) {
      return List.of(value);
    }
    Tree type =
        value instanceof NewClassTree creation && creation.getClassBody() != null
            ? creation.getClassBody()
            : (value instanceof NewClassTree || isThis(value))
                ? declarationOf(typeOf(value))
                : null;
    List<Tree> code = new ArrayList<>();
    for (Tree member : type instanceof ClassTree body ? body.getMembers() : List.<Tree>of()) {
      if (member instanceof MethodTree method
          && method.getBody() != null
          && implementsFunction(method)) {
        code.add(method.getBody());
      }
    }
    return code;
  }

  private boolean implementsFunction(MethodTree method) {
    Element type = element(parent(method));
    String name = method.getName().toString();
    return switch (name) {
      case "run" ->
          (method.getParameters().isEmpty() && library.is(type, "java.lang.Runnable"))
              || library.is(type, "org.tthread.forms.Progress.Work");
      case "call" ->
          method.getParameters().isEmpty() && library.is(type, "java.util.concurrent.Callable");
      case "get", "accept" -> parent(parent(method)) instanceof NewClassTree;
      default -> false;
    };
  }

  // Places

  @Nullable Tree parent(@Nullable Tree tree) {
    return parents.get(tree);
  }

  /** Returns what is done with a value, looking past parentheses and casts. */
  @Nullable Tree consumerOf(Tree value) {
    Tree parent = parent(value);
    return parent instanceof ParenthesizedTree || parent instanceof TypeCastTree
        ? consumerOf(parent)
        : parent;
  }

  /** Returns the variable that a value is stored in at once. */
  @Nullable Element variableFor(Tree value) {
    Tree consumer = consumerOf(value);
    return consumer instanceof AssignmentTree assignment
        ? element(assignment.getVariable())
        : consumer instanceof VariableTree ? element(consumer) : null;
  }

  boolean isAssigned(Tree use) {
    return parent(use) instanceof AssignmentTree assignment && assignment.getVariable() == use;
  }

  <T extends Tree> @Nullable T enclosing(Tree tree, Class<T> kind) {
    Tree outer = parent(tree);
    while (outer != null && !kind.isInstance(outer)) {
      outer = parent(outer);
    }
    return kind.cast(outer);
  }

  /** Returns the innermost method or lambda, or else the class. */
  Tree bodyOf(Tree tree) {
    Tree outer = parent(tree);
    return outer == null
        ? tree
        : outer instanceof MethodTree
                || outer instanceof LambdaExpressionTree
                || outer instanceof ClassTree
            ? outer
            : bodyOf(outer);
  }

  long lineOf(Tree tree) {
    CompilationUnitTree file = unit.getCompilationUnit();
    return file.getLineMap().getLineNumber(trees.getSourcePositions().getStartPosition(file, tree));
  }

  // Warnings

  void warn(String kind, Tree at, String message) {
    if (!isSuppressed(kind, at)) {
      trees.printMessage(
          Diagnostic.Kind.WARNING,
          "[tthread:" + kind + "] " + message,
          at,
          unit.getCompilationUnit());
    }
  }

  boolean isSuppressed(String kind, Tree at) {
    for (Tree tree = at; tree != null; tree = parent(tree)) {
      Element declared =
          tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree
              ? element(tree)
              : null;
      SuppressWarnings suppressed =
          declared == null ? null : declared.getAnnotation(SuppressWarnings.class);
      if (suppressed != null
          && !Collections.disjoint(
              List.of(suppressed.value()), List.of("tthread", "tthread:" + kind))) {
        return true;
      }
    }
    return false;
  }
}
