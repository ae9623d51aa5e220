package org.tthread.check;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.Trees;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.tools.Diagnostic;

/**
 * Starts by itself on javac's class path or processor path, and answers to {@code
 * -Xplugin:TThread}.
 */
public final class TThreadPlugin implements Plugin {
  private final List<Consumer<Source>> checks;

  /** For the service loader. */
  public TThreadPlugin() {
    this(
        List.of(
            SwingCheck::run,
            LeaveCheck::run,
            BlocksCheck::run,
            StartCheck::run,
            GuardedCheck::run,
            InfiniteCheck::run));
  }

  TThreadPlugin(List<Consumer<Source>> checks) {
    this.checks = checks;
  }

  @Override
  public String getName() {
    return "TThread";
  }

  @Override
  public boolean autoStart() {
    return true;
  }

  @Override
  public void init(JavacTask task, String... arguments) {
    task.addTaskListener(new Listener(task, List.of(arguments)));
  }

  private final class Listener implements TaskListener {
    private final Trees trees;
    private final Library library;
    private final List<String> arguments;
    private boolean hasGreeted;
    private boolean hasFailed;

    Listener(JavacTask task, List<String> arguments) {
      trees = Trees.instance(task);
      library = new Library();
      this.arguments = arguments;
    }

    @Override
    public void finished(TaskEvent event) {
      CompilationUnitTree unit = event.getCompilationUnit();
      if (event.getKind() != TaskEvent.Kind.ANALYZE
          || unit == null
          || event.getTypeElement() == null) {
        return;
      }
      if (!hasGreeted && !arguments.isEmpty()) {
        hasGreeted = true;
        note(
            unit,
            arguments.equals(List.of("verbose"))
                ? "the checker is on"
                : "the only option is verbose, not " + arguments);
      }
      attempt(
          unit,
          () -> {
            ClassTree type = trees.getTree(event.getTypeElement());
            if (type != null) {
              Source source = new Source(trees, library, unit, type);
              checks.forEach(check -> attempt(unit, () -> check.accept(source)));
            }
          });
    }

    private void attempt(CompilationUnitTree unit, Runnable step) {
      try {
        step.run();
      } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
        if (!hasFailed) {
          hasFailed = true;
          // A note, since a warning would break a build that has -Werror.
          note(
              unit,
              "the checker failed on this file and goes on, so it may miss mistakes: "
                  + e
                  + Stream.of(e.getStackTrace())
                      .findFirst()
                      .map(frame -> " at " + frame)
                      .orElse(""));
        }
      }
    }

    private void note(CompilationUnitTree unit, String text) {
      trees.printMessage(Diagnostic.Kind.NOTE, "[tthread] " + text, unit, unit);
    }
  }
}
