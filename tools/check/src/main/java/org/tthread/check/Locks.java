package org.tthread.check;

import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** The uses of our locks in a top-level class, and each method's {@link LockFlow}. */
final class Locks {
  /** A lock, by its text without {@code this}. The read and the write half of one lock are two. */
  record LockName(String name, String half) {
    /** The name without the object that it belongs to. */
    String field() {
      return name.substring(name.lastIndexOf('.') + 1);
    }

    @Override
    public String toString() {
      return half.isEmpty() ? name : "the " + half + " half of " + name;
    }
  }

  /** A call or a method reference that does something to a lock. */
  record Use(ExpressionTree call, Role role, LockName key, @Nullable ExpressionTree lock) {}

  /** The uses in each method and lambda that has any. */
  final Map<Tree, List<Use>> byBody = new LinkedHashMap<>();

  private final Source source;
  private final Map<Tree, Use> byCall = new HashMap<>();
  private final Map<Tree, LockFlow> flows = new HashMap<>();

  /** The locks, by field, that some method leaves without having entered them. */
  private final Set<String> leftElsewhere = new HashSet<>();

  private final Map<Tree, Set<String>> unbalanced = new HashMap<>();

  Locks(Source source) {
    this.source = source;
    source.calls.forEach(this::note);
    source
        .uses
        .values()
        .forEach(
            uses ->
                uses.stream().filter(MemberReferenceTree.class::isInstance).forEach(this::note));
    byBody.forEach(this::noteUnbalanced);
  }

  private void note(ExpressionTree call) {
    Role role = source.roleOf(call);
    if (role.isOnLock() && source.element(call) instanceof ExecutableElement method) {
      ExpressionTree lock =
          method.getModifiers().contains(Modifier.STATIC)
              ? Source.argumentsOf(call).stream().findFirst().orElse(null)
              : Source.receiverOf(call);
      String name = source.nameOf(call).toLowerCase(Locale.ROOT);
      LockName key =
          new LockName(
              nameOf(lock), name.contains("read") ? "read" : name.contains("write") ? "write" : "");
      boolean mustEnter =
          role == Role.TRY
              && source.consumerOf(call) instanceof ExpressionStatementTree
              && Source.argumentsOf(call).stream().anyMatch(source::isNoLimit);
      Use use = new Use(call, mustEnter ? Role.ENTER : role, key, lock);
      byCall.put(call, use);
      byBody.computeIfAbsent(source.bodyOf(call), body -> new ArrayList<>()).add(use);
    }
  }

  private void noteUnbalanced(Tree body, List<Use> uses) {
    Map<LockName, Set<Boolean>> leaves = new HashMap<>();
    for (Use use : uses) {
      if (use.role() != Role.GUARD || source.consumerOf(use.call()) instanceof ReturnTree) {
        leaves.computeIfAbsent(use.key(), key -> new HashSet<>()).add(use.role() == Role.LEAVE);
      }
      if (use.call() instanceof MemberReferenceTree) {
        leftElsewhere.add(use.key().field());
      }
    }
    leaves.forEach(
        (key, kinds) -> {
          if (kinds.size() == 1) {
            unbalanced.computeIfAbsent(body, each -> new HashSet<>()).add(key.field());
            if (kinds.contains(true)) {
              leftElsewhere.add(key.field());
            }
          }
        });
  }

  /** Names an object, so that two texts for the same one are equal where that is plain. */
  String nameOf(@Nullable ExpressionTree object) {
    ExpressionTree bare = object == null ? null : Source.strip(object);
    if (bare == null || Source.isThis(bare)) {
      return "this";
    }
    Element named = source.element(bare);
    if (bare instanceof MemberSelectTree select && named != null) {
      return named.getModifiers().contains(Modifier.STATIC)
              && !select.getIdentifier().contentEquals("class")
          ? select.getIdentifier().toString()
          : memberName(select.getExpression(), select.getIdentifier().toString());
    }
    if (source.declarationOf(named) instanceof MethodTree getter
        && getter.getBody() != null
        && getter.getBody().getStatements().size() == 1
        && getter.getBody().getStatements().get(0) instanceof ReturnTree result
        && source.element(result.getExpression()) instanceof VariableElement field
        && field.getKind().isField()) {
      return memberName(Source.receiverOf(bare), field.getSimpleName().toString());
    }
    ExpressionTree value = source.resolve(bare);
    boolean isAlias =
        named != null
            && named.getKind() == ElementKind.LOCAL_VARIABLE
            && value != bare
            && (Source.isThis(value)
                || (source.element(value) instanceof VariableElement field
                    && field.getKind().isField()));
    return isAlias ? nameOf(value) : bare.toString();
  }

  String memberName(@Nullable ExpressionTree owner, String member) {
    String name = nameOf(owner);
    return name.equals("this") ? member : member.equals("this") ? name : name + '.' + member;
  }

  @Nullable Use useAt(@Nullable Tree call) {
    return byCall.get(call);
  }

  boolean isLeftElsewhere(LockName key) {
    return leftElsewhere.contains(key.field());
  }

  /** Returns the fields of the locks that a method or lambda only enters, or only leaves. */
  Set<String> unbalancedIn(@Nullable Tree body) {
    return unbalanced.getOrDefault(body, Set.of());
  }

  LockFlow flowOf(Tree body) {
    return flows.computeIfAbsent(body, key -> new LockFlow(source, this, body));
  }
}
