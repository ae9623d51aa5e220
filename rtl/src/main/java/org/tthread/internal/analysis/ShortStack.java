package org.tthread.internal.analysis;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Shortens a stack for a report. However deep a library goes, each of the program's methods stays.
 */
final class ShortStack {
  private static final int INNER_FRAMES = 4;

  /** How many frames that are not the program's are shown. */
  private static final int OTHER_FRAMES = 14;

  /** Far more than a real stack has, so that only a made-up one is cut. */
  private static final int FURTHER_METHODS = 500;

  private ShortStack() {}

  /**
   * Shows the innermost frames, and then the application's, each with the one that it called. A
   * repeated frame is left out. Past {@code ownFrames}, the program's methods share one line.
   */
  static String of(List<StackTraceElement> whole, ProgramCode program, int ownFrames) {
    List<StackTraceElement> stack =
        Report.Stack.trim(whole).stream().filter(frame -> !StackFrames.isGenerated(frame)).toList();
    Predicate<StackTraceElement> isOwn = program.framesIn(stack);
    boolean anyApplication = StackFrames.application(stack).isPresent();
    StringBuilder text = new StringBuilder();
    Set<StackTraceElement> seen = new HashSet<>();
    Set<String> further = new LinkedHashSet<>();
    int own = 0;
    int others = 0;
    boolean skipping = false;
    for (int i = 0; i < stack.size(); i++) {
      StackTraceElement frame = stack.get(i);
      boolean shown = false;
      if (own >= ownFrames) {
        if (isOwn.test(frame) && !seen.contains(frame)) {
          String method = StackFrames.method(frame);
          further.add(method.substring(frame.getClassName().lastIndexOf('.') + 1));
        }
      } else if (isOwn.test(frame)) {
        shown = seen.add(frame);
        own += shown ? 1 : 0;
      } else {
        StackTraceElement caller = stack.get(Math.min(i + 1, stack.size() - 1));
        boolean wanted =
            i < INNER_FRAMES
                || !anyApplication
                || StackFrames.isApplication(frame)
                || StackFrames.isApplication(caller);
        boolean entersLibrary = own == 0 && isOwn.test(caller);
        shown = (entersLibrary || (wanted && others < OTHER_FRAMES)) && seen.add(frame);
        others += shown ? 1 : 0;
      }
      if (shown || !skipping) {
        text.append(shown ? "\n\tat " + withoutModule(frame) : "\n\t...");
      }
      skipping = !shown;
    }
    return text
        + (further.isEmpty()
            ? ""
            : " called from "
                + String.join(", ", further.stream().limit(FURTHER_METHODS).toList()));
  }

  private static StackTraceElement withoutModule(StackTraceElement frame) {
    return new StackTraceElement(
        frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
  }
}
