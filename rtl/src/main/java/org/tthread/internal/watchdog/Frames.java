package org.tthread.internal.watchdog;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What a stack tells about its thread. Innermost frame first. */
public final class Frames {
  private static final Pattern NOT_APPLICATION =
      Pattern.compile(
          "(javax?|jdk|sun|com\\.sun|javafx|com\\.google\\.common|org\\.tthread\\.(internal|kernel|classes|syncobjs|sysutils|threading|windows|forms|diagnostics))\\..*");

  /** Where the threads of pools and timers wait for work. */
  private static final Set<String> IDLE =
      Set.of(
          "java.util.concurrent.ThreadPoolExecutor.getTask",
              "java.util.concurrent.ForkJoinPool.awaitWork",
          "java.lang.ref.ReferenceQueue.remove", "javax.swing.TimerQueue.run");

  private Frames() {}

  static boolean isApplication(StackTraceElement frame) {
    return !NOT_APPLICATION.matcher(frame.getClassName()).matches();
  }

  static String method(StackTraceElement frame) {
    return frame.getClassName() + '.' + frame.getMethodName();
  }

  /** Returns the innermost frame of the application's. */
  static Optional<StackTraceElement> application(List<StackTraceElement> stack) {
    return stack.stream().filter(Frames::isApplication).findFirst();
  }

  /** Returns the frames that the application's innermost one has called. */
  static List<StackTraceElement> called(List<StackTraceElement> stack) {
    return stack.stream().takeWhile(frame -> !isApplication(frame)).toList();
  }

  static boolean isIn(List<StackTraceElement> stack, String method) {
    return called(stack).stream().anyMatch(frame -> method(frame).equals(method));
  }

  /** Whether this is AWT's loop, outermost or nested, waiting for an event. */
  public static boolean awaitsEvents(List<StackTraceElement> stack) {
    return isIn(stack, "java.awt.EventQueue.getNextEvent")
        && called(stack).stream().anyMatch(frame -> frame.getMethodName().startsWith("await"));
  }

  public static boolean awaitsWork(List<StackTraceElement> stack) {
    return called(stack).stream().map(Frames::method).anyMatch(IDLE::contains);
  }

  static boolean sleeps(List<StackTraceElement> stack) {
    return called(stack).stream().anyMatch(frame -> frame.getMethodName().startsWith("sleep"));
  }

  static boolean doesIo(List<StackTraceElement> stack) {
    return !stack.isEmpty()
        && stack.get(0).isNativeMethod()
        && stack.get(0).getClassName().matches("(java\\.(io|net|nio)|sun\\.nio)\\..*");
  }

  /** Whether AWT started this thread to dispatch events. */
  static boolean dispatches(List<StackTraceElement> stack) {
    return !stack.isEmpty()
        && method(stack.get(stack.size() - 1)).equals("java.awt.EventDispatchThread.run");
  }
}
