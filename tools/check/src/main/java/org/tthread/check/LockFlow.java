package org.tthread.check;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreeScanner;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;
import org.tthread.check.Locks.LockName;
import org.tthread.check.Locks.Use;

/**
 * Follows the locks through one method or lambda, along every path. A path is a map from each lock
 * to its holds. What cannot be followed makes a lock unsure, and the checks are then silent about
 * it.
 */
final class LockFlow extends TreeScanner<@Nullable Void, @Nullable Void> {
  /** With more paths than this that differ in their locks, the method is left alone. */
  private static final int MAX_PATHS = 32;

  /** Each level of loops and of {@code finally} is walked more than once. */
  private static final int MAX_STEPS = 200_000;

  /** How a path ends that still holds a lock. */
  record Leak(Use enter, boolean byException) {}

  private record Hold(int count, @Nullable Use enter) {}

  /** A path that is on its way out, by a return, break, continue, yield or throw. */
  private record Jump(Tree.Kind kind, String label, Map<LockName, Hold> path) {}

  final Set<Leak> leaks = new LinkedHashSet<>();

  private final Source source;
  private final Locks locks;

  /** By field, since two texts may name one object. */
  private final Set<String> unsure = new HashSet<>();

  private final Map<Tree, Set<LockName>> heldAt = new HashMap<>();
  private Set<Map<LockName, Hold>> paths = Set.of(Map.of());
  private Set<Jump> jumps = new LinkedHashSet<>();
  private int steps;
  private boolean gaveUp;

  LockFlow(Source source, Locks locks, Tree body) {
    this.source = source;
    this.locks = locks;
    scan(
        body instanceof MethodTree method
            ? method.getBody()
            : body instanceof LambdaExpressionTree lambda ? lambda.getBody() : null,
        null);
    gaveUp |= body instanceof ClassTree;
    jump(Tree.Kind.RETURN, null);
    for (Jump jump : jumps) {
      jump.path()
          .forEach(
              (key, hold) -> {
                if (hold.count() > 0 && hold.enter() != null && !isUnsure(key.field())) {
                  leaks.add(new Leak(hold.enter(), jump.kind() == Tree.Kind.THROW));
                }
              });
    }
  }

  boolean isUnsure(String field) {
    return gaveUp || unsure.contains(field);
  }

  /** Returns the locks that every path holds at a call, a name or a lambda. */
  Set<LockName> heldAt(Tree tree) {
    return heldAt.getOrDefault(tree, Set.of());
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    gaveUp |= paths.size() > MAX_PATHS || ++steps > MAX_STEPS;
    if (tree == null || gaveUp || paths.isEmpty()) {
      return null;
    }
    if (tree instanceof ExpressionTree || tree instanceof ClassTree) {
      noteHeld(tree);
    }
    if (tree instanceof LambdaExpressionTree || tree instanceof ClassTree) {
      unsure.addAll(locks.unbalancedIn(tree));
    } else if (tree instanceof ReturnTree
        || tree instanceof ThrowTree
        || tree instanceof YieldTree) {
      super.scan(tree, null);
      jump(tree.getKind(), null);
    } else {
      super.scan(tree, null);
    }
    return null;
  }

  private void noteHeld(Tree tree) {
    for (Map<LockName, Hold> path : paths) {
      Set<LockName> held = new HashSet<>(path.keySet());
      held.removeIf(key -> requireNonNull(path.get(key)).count() <= 0);
      heldAt.computeIfAbsent(tree, key -> held).retainAll(held);
    }
  }

  private void change(Use use, int delta) {
    Set<Map<LockName, Hold>> changed = new LinkedHashSet<>();
    for (Map<LockName, Hold> path : paths) {
      Map<LockName, Hold> next = new HashMap<>(path);
      Hold old = path.getOrDefault(use.key(), new Hold(0, null));
      next.put(
          use.key(),
          new Hold(old.count() + delta, delta > 0 && old.count() <= 0 ? use : old.enter()));
      next.values().removeIf(hold -> hold.count() == 0);
      changed.add(next);
    }
    paths = changed;
  }

  private void jump(Tree.Kind kind, @Nullable CharSequence label) {
    paths.forEach(path -> jumps.add(new Jump(kind, Objects.toString(label, ""), path)));
    paths = Set.of();
  }

  /** Has the paths that jump to here go on. */
  private void land(Tree.Kind kind, String label) {
    Set<Jump> landing =
        jumps.stream()
            .filter(jump -> jump.kind() == kind && jump.label().equals(label))
            .collect(Collectors.toSet());
    jumps.removeAll(landing);
    join(landing.stream().map(Jump::path).toList());
  }

  private void join(Collection<Map<LockName, Hold>> others) {
    paths = new LinkedHashSet<>(paths);
    paths.addAll(others);
  }

  private void mayThrow() {
    Set<Map<LockName, Hold>> goingOn = paths;
    jump(Tree.Kind.THROW, null);
    paths = goingOn;
  }

  // Calls

  @Override
  public @Nullable Void visitMethodInvocation(MethodInvocationTree call, @Nullable Void unused) {
    super.visitMethodInvocation(call, null);
    Use use = locks.useAt(call);
    if (use == null) {
      visitOtherCall(call);
      return null;
    }
    Tree consumer = source.consumerOf(call);
    boolean untimed =
        use.role() == Role.WAIT_TO_ENTER && consumer instanceof ExpressionStatementTree;
    if (isReassigned(use.lock()) || (use.role() == Role.LEAVE && isBehindFlag(use))) {
      unsure.add(use.key().field());
    } else if (use.role() == Role.ENTER || untimed || use.role() == Role.LEAVE) {
      change(use, use.role() == Role.LEAVE ? -1 : 1);
    } else if (!(use.role() == Role.GUARD && source.parent(consumer) instanceof TryTree)) {
      unsure.add(use.key().field()); // A result or a guard that is kept for later.
    }
    return null;
  }

  private void visitOtherCall(MethodInvocationTree call) {
    Element method = source.element(call);
    unsure.addAll(locks.unbalancedIn(source.declarationOf(method)));
    boolean harmless =
        method != null
            && (Library.isFrom(method, "java.lang.Math")
                || (Library.isFrom(method, "org.tthread.")
                    && source.roleOf(call) != Role.SYNCHRONIZE));
    if (!harmless) {
      // It may be a wrapper from another file.
      gaveUp |=
          source.declarationOf(method) == null
              && method != null
              && !Library.isFrom(method, "java")
              && source
                  .nameOf(call)
                  .matches("(un)?lock.*|leave.*|release.*|enter.*|acquire.*|end[A-Z].*");
      call.getArguments().stream()
          .filter(each -> source.library.isLock(source.typeOf(each)))
          .forEach(each -> unsure.add(new LockName(locks.nameOf(each), "").field()));
      mayThrow();
    }
  }

  @Override
  public @Nullable Void visitMemberReference(MemberReferenceTree reference, @Nullable Void unused) {
    Use use = locks.useAt(reference);
    if (use != null) {
      unsure.add(use.key().field());
    }
    return super.visitMemberReference(reference, null);
  }

  /** As in hand-over-hand locking, where one name stands for several locks in turn. */
  private boolean isReassigned(@Nullable ExpressionTree lock) {
    if (lock instanceof ArrayAccessTree) {
      return true;
    }
    ExpressionTree owner = lock == null ? null : Source.receiverOf(lock);
    return (source.element(lock) instanceof VariableElement variable
            && !variable.getKind().isField()
            && source.valuesOf(variable).size()
                > (variable.getKind() == ElementKind.PARAMETER ? 0 : 1))
        || (owner != null && isReassigned(owner));
  }

  /** Whether a leave is all that an {@code if} is there for, as in {@code if (entered) leave()}. */
  private boolean isBehindFlag(Use leave) {
    Tree body = source.bodyOf(leave.call());
    IfTree test = source.enclosing(leave.call(), IfTree.class);
    if (test == null || source.bodyOf(test) != body) {
      return false;
    }
    TryTree attempt = source.enclosing(leave.call(), TryTree.class);
    boolean inFinally = attempt != null && isInside(attempt, test);
    return !inFinally
        && locks.byBody.getOrDefault(body, List.of()).stream()
            .noneMatch(use -> use.role() != Role.LEAVE && isInside(use.call(), test))
        && !(source.parent(source.parent(leave.call())) instanceof BlockTree block
            && endsWithJump(block)
            && !isAnyEnterConditional(body));
  }

  private boolean isAnyEnterConditional(Tree body) {
    return locks.byBody.getOrDefault(body, List.of()).stream()
        .anyMatch(
            use -> use.role() == Role.ENTER && source.enclosing(use.call(), IfTree.class) != null);
  }

  private static boolean endsWithJump(BlockTree block) {
    Tree last = block.getStatements().get(block.getStatements().size() - 1);
    return last instanceof ReturnTree
        || last instanceof ThrowTree
        || last instanceof BreakTree
        || last instanceof ContinueTree;
  }

  private boolean isInside(Tree inner, Tree outer) {
    Tree parent = source.parent(inner);
    return parent != null && (parent == outer || isInside(parent, outer));
  }

  // Branches

  /** Leaves the paths on which the condition holds, and returns the others. */
  private Set<Map<LockName, Hold>> branch(@Nullable ExpressionTree condition) {
    ExpressionTree bare = condition == null ? null : Source.strip(condition);
    Use use = locks.useAt(bare);
    if (bare == null || (bare instanceof LiteralTree literal && literal.getValue().equals(true))) {
      return Set.of();
    }
    if (bare instanceof UnaryTree not && bare.getKind() == Tree.Kind.LOGICAL_COMPLEMENT) {
      return swap(branch(not.getExpression()));
    }
    if (bare instanceof BinaryTree both && bare.getKind() == Tree.Kind.CONDITIONAL_AND) {
      Set<Map<LockName, Hold>> failed = new LinkedHashSet<>(branch(both.getLeftOperand()));
      failed.addAll(branch(both.getRightOperand()));
      return failed;
    }
    if (bare instanceof BinaryTree either && bare.getKind() == Tree.Kind.CONDITIONAL_OR) {
      Set<Map<LockName, Hold>> passed = swap(branch(either.getLeftOperand()));
      Set<Map<LockName, Hold>> failed = branch(either.getRightOperand());
      join(passed);
      return failed;
    }
    if (use != null && use.role() == Role.TRY && !isReassigned(use.lock())) {
      Set<Map<LockName, Hold>> failed = paths;
      change(use, 1);
      return failed;
    }
    scan(bare, null);
    return paths;
  }

  private Set<Map<LockName, Hold>> swap(Set<Map<LockName, Hold>> others) {
    Set<Map<LockName, Hold>> present = paths;
    paths = others;
    return present;
  }

  @Override
  public @Nullable Void visitIf(IfTree tree, @Nullable Void unused) {
    Set<Map<LockName, Hold>> otherwise = branch(tree.getCondition());
    scan(tree.getThenStatement(), null);
    Set<Map<LockName, Hold>> afterThen = swap(otherwise);
    scan(tree.getElseStatement(), null);
    join(afterThen);
    return null;
  }

  @Override
  public @Nullable Void visitSwitch(SwitchTree tree, @Nullable Void unused) {
    return cases(tree.getExpression(), tree.getCases(), Tree.Kind.BREAK);
  }

  @Override
  public @Nullable Void visitSwitchExpression(SwitchExpressionTree tree, @Nullable Void unused) {
    return cases(tree.getExpression(), tree.getCases(), Tree.Kind.YIELD);
  }

  private @Nullable Void cases(
      ExpressionTree selector, List<? extends CaseTree> cases, Tree.Kind exit) {
    scan(selector, null);
    Set<Jump> outer = jumps;
    jumps = new LinkedHashSet<>();
    Set<Map<LockName, Hold>> start = swap(Set.of());
    for (CaseTree each : cases) {
      join(start);
      if (each.getStatements() != null) {
        scan(each.getStatements(), null);
      } else {
        scan(each.getBody(), null);
        jump(exit, null);
      }
    }
    // Without a default, the cases are taken to be all that can happen.
    land(exit, "");
    join(cases.isEmpty() ? start : Set.of());
    jumps.addAll(outer);
    return null;
  }

  // Loops

  @Override
  public @Nullable Void visitWhileLoop(WhileLoopTree tree, @Nullable Void unused) {
    return loop(tree, () -> branch(tree.getCondition()), () -> scan(tree.getStatement(), null));
  }

  @Override
  public @Nullable Void visitForLoop(ForLoopTree tree, @Nullable Void unused) {
    scan(tree.getInitializer(), null);
    return loop(
        tree,
        () -> branch(tree.getCondition()),
        () -> {
          scan(tree.getStatement(), null);
          scan(tree.getUpdate(), null);
        });
  }

  @Override
  public @Nullable Void visitEnhancedForLoop(EnhancedForLoopTree tree, @Nullable Void unused) {
    scan(tree.getExpression(), null);
    return loop(tree, () -> paths, () -> scan(tree.getStatement(), null));
  }

  @Override
  public @Nullable Void visitDoWhileLoop(DoWhileLoopTree tree, @Nullable Void unused) {
    return loop(
        tree,
        () -> {
          scan(tree.getStatement(), null);
          land(Tree.Kind.CONTINUE, "");
          return branch(tree.getCondition());
        },
        () -> {});
  }

  /**
   * Goes round once, and tests again. A lock that every round changes is counted by the program.
   */
  private @Nullable Void loop(Tree loop, Supplier<Set<Map<LockName, Hold>>> test, Runnable body) {
    Set<Jump> outer = jumps;
    jumps = new LinkedHashSet<>();
    Set<Map<LockName, Hold>> start = paths;
    Set<Map<LockName, Hold>> done = new LinkedHashSet<>(test.get());
    body.run();
    land(Tree.Kind.CONTINUE, "");
    if (source.parent(loop) instanceof LabeledStatementTree labeled) {
      land(Tree.Kind.CONTINUE, labeled.getLabel().toString());
    }
    if (!start.containsAll(paths)) {
      gaveUp |= Collections.disjoint(counts(start), counts(paths));
      Set<Map<LockName, Hold>> changed = paths;
      done.addAll(test.get());
      // A round that keeps a lock is a leak even in a loop that never ends.
      done.addAll(
          done.isEmpty() && jumps.stream().allMatch(jump -> jump.kind() == Tree.Kind.THROW)
              ? changed
              : Set.of());
    }
    paths = done;
    land(Tree.Kind.BREAK, "");
    jumps.addAll(outer);
    return null;
  }

  private static List<Integer> counts(Set<Map<LockName, Hold>> paths) {
    return paths.stream().map(path -> path.values().stream().mapToInt(Hold::count).sum()).toList();
  }

  @Override
  public @Nullable Void visitBreak(BreakTree tree, @Nullable Void unused) {
    jump(Tree.Kind.BREAK, tree.getLabel());
    return null;
  }

  @Override
  public @Nullable Void visitContinue(ContinueTree tree, @Nullable Void unused) {
    jump(Tree.Kind.CONTINUE, tree.getLabel());
    return null;
  }

  @Override
  public @Nullable Void visitLabeledStatement(LabeledStatementTree tree, @Nullable Void unused) {
    scan(tree.getStatement(), null);
    land(Tree.Kind.BREAK, tree.getLabel().toString());
    return null;
  }

  // Exceptions

  @Override
  public @Nullable Void visitTry(TryTree tree, @Nullable Void unused) {
    Set<Jump> outer = jumps;
    jumps = new LinkedHashSet<>();
    Set<Map<LockName, Hold>> start = paths;
    withResources(tree, 0);
    List<Map<LockName, Hold>> thrown =
        jumps.stream().filter(jump -> jump.kind() == Tree.Kind.THROW).map(Jump::path).toList();
    if (tree.getCatches().stream()
        .anyMatch(
            each ->
                each.getParameter()
                    .getType()
                    .toString()
                    .matches("Throwable|Exception|.*RuntimeException.*"))) {
      jumps.removeIf(jump -> jump.kind() == Tree.Kind.THROW);
    }
    for (CatchTree each : tree.getCatches()) {
      Set<Map<LockName, Hold>> others =
          swap(thrown.isEmpty() ? start : new LinkedHashSet<>(thrown));
      scan(each.getBlock(), null);
      join(others);
    }
    onEveryPath(() -> scan(tree.getFinallyBlock(), null));
    jumps.addAll(outer);
    return null;
  }

  private void withResources(TryTree tree, int index) {
    if (index == tree.getResources().size()) {
      scan(tree.getBlock(), null);
      return;
    }
    Tree resource = tree.getResources().get(index);
    scan(resource, null);
    Use guard =
        resource instanceof VariableTree variable
            ? locks.useAt(Source.strip(variable.getInitializer()))
            : null;
    Set<Jump> outer = jumps;
    jumps = new LinkedHashSet<>();
    if (guard != null) {
      change(guard, 1);
    }
    withResources(tree, index + 1);
    if (guard != null) {
      onEveryPath(() -> change(guard, -1));
    }
    jumps.addAll(outer);
  }

  /** Runs a step on the paths that go on, and on those that are on their way out. */
  private void onEveryPath(Runnable step) {
    Set<Jump> leaving = jumps;
    jumps = new LinkedHashSet<>();
    step.run();
    Set<Map<LockName, Hold>> goingOn = paths;
    for (Jump jump : leaving) {
      paths = Set.of(jump.path());
      step.run();
      jump(jump.kind(), jump.label());
    }
    paths = goingOn;
  }
}
