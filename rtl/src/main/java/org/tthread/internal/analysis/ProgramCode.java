package org.tthread.internal.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells a program's own methods from those of its libraries. It can only guess, so a place is
 * described by both: a wrong guess then costs the reader little.
 *
 * @param packages the program's packages, if a setting has named them
 * @param mainClass its main class, if that is known
 * @param origins gives the jar or the folder of a class, if that is known; a folder ends in a slash
 */
public record ProgramCode(
    List<String> packages, @Nullable String mainClass, Function<String, @Nullable String> origins) {
  public static final ProgramCode UNKNOWN = new ProgramCode(List.of(), null, type -> null);

  /** The part of a package name that is its maker's: as a rule one word, or a domain name. */
  private static final Pattern MAKER =
      Pattern.compile(
          "((\\w\\w|com|org|net|edu|gov|dev|info)\\.((github|gitlab|apache|eclipse|google|sourceforge|sf|co|ac|com|org)\\.)?)?[^.]+\\.");

  /** Where Swing calls a listener or a task. A look and feel only passes events on to these. */
  private static final Pattern CALLS_HANDLER =
      Pattern.compile(
          "javax\\.swing\\..*\\.(fire\\w+|notifyAction)|.*\\.InvocationEvent\\.dispatch");

  /**
   * Returns a test for the program's frames in this stack. The best evidence that it has decides.
   */
  Predicate<StackTraceElement> framesIn(List<StackTraceElement> stack) {
    List<StackTraceElement> event = StackFrames.currentEvent(stack);
    Map<String, String> originOf = new HashMap<>();
    for (StackTraceElement frame : event) {
      if (StackFrames.isApplication(frame)) {
        originOf.computeIfAbsent(
            classOf(frame), type -> requireNonNullElse(origins.apply(type), ""));
      }
    }
    String home = mainClass == null ? null : origins.apply(mainClass);
    // A jar may hold the libraries too. It does not seem to if some have come from elsewhere.
    boolean librariesAreApart = originOf.values().stream().anyMatch(origin -> !origin.equals(home));
    String handler = handlerOf(event);
    List<Predicate<String>> evidence =
        List.of(
            type -> packages.stream().anyMatch(name -> type.startsWith(name + '.')),
            type ->
                (mainClass != null && makerOf(type).equals(makerOf(mainClass)))
                    || (librariesAreApart && originOf.getOrDefault(type, "").equals(home)),
            type -> originOf.getOrDefault(type, "").endsWith("/"),
            type -> makerOf(type).equals(makerOf(handler)));
    Predicate<String> best =
        evidence.stream()
            .filter(test -> originOf.keySet().stream().anyMatch(test))
            .findFirst()
            .orElse(type -> true);
    return frame -> StackFrames.isApplication(frame) && best.test(classOf(frame));
  }

  /** Returns the class of the outermost listener or task, or else of the outermost frame. */
  private static String handlerOf(List<StackTraceElement> event) {
    String outermost = "";
    boolean handlerIsNext = false;
    for (int i = event.size() - 1; i >= 0; i--) {
      StackTraceElement frame = event.get(i);
      if (!StackFrames.isApplication(frame)) {
        handlerIsNext |= CALLS_HANDLER.matcher(StackFrames.method(frame)).matches();
      } else if (handlerIsNext) {
        return frame.getClassName();
      } else if (outermost.isEmpty()) {
        outermost = frame.getClassName();
      }
    }
    return outermost;
  }

  private static String makerOf(String className) {
    Matcher maker = MAKER.matcher(className);
    return maker.lookingAt() ? maker.group() : "";
  }

  /** A nested class and a lambda come from where their top-level class does. */
  private static String classOf(StackTraceElement frame) {
    int nested = frame.getClassName().indexOf('$');
    return nested > 0 ? frame.getClassName().substring(0, nested) : frame.getClassName();
  }

  /** Returns the program's innermost frame in the current event. */
  Optional<StackTraceElement> innermost(List<StackTraceElement> stack) {
    return StackFrames.currentEvent(stack).stream().filter(framesIn(stack)).findFirst();
  }

  /** Names the program's method and then the library's, to follow a verb. */
  public String place(List<StackTraceElement> stack) {
    StackTraceElement own = innermost(stack).orElse(null);
    if (own == null) {
      return ", with no method of the application on its stack"
          + (stack.isEmpty() ? "" : ", at " + StackFrames.method(stack.get(0)));
    }
    String line =
        own.getLineNumber() < 0 ? "" : "(" + own.getFileName() + ':' + own.getLineNumber() + ')';
    StackTraceElement library = StackFrames.application(stack).orElse(own);
    return " in "
        + StackFrames.describe(own)
        + line
        + (library.equals(own) ? "" : inside(library, own));
  }

  private String inside(StackTraceElement library, StackTraceElement own) {
    String jar = origins.apply(classOf(library));
    boolean tellsMore =
        jar != null && !jar.endsWith("/") && !jar.equals(origins.apply(classOf(own)));
    return ", inside "
        + StackFrames.describe(library)
        + (tellsMore ? " of " + requireNonNull(jar).substring(jar.lastIndexOf('/') + 1) : "");
  }
}
