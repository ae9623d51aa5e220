package org.tthread.internal.analysis;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What a stack tells about its thread. Innermost frame first. */
public final class StackFrames {
  private static final Pattern NOT_APPLICATION =
      Pattern.compile(
          "(javax?|jdk|sun|com\\.sun|javafx|com\\.google\\.common|org\\.tthread\\.(internal\\.\\w+|kernel|classes|syncobjs|sysutils|threading|windows|forms|diagnostics)(\\.internal)?(?=\\.[A-Z]))\\..*");

  /** Where the threads of pools and timers wait for work. */
  private static final Set<String> IDLE =
      Set.of(
          "java.util.concurrent.ThreadPoolExecutor.getTask",
          "java.util.concurrent.ForkJoinPool.awaitWork",
          "java.lang.ref.ReferenceQueue.remove",
          "javax.swing.TimerQueue.run");

  private static final Set<String> NESTED_LOOPS =
      Set.of(
          "java.awt.Dialog.show",
          "java.awt.WaitDispatchSupport.enter",
          "com.sun.glass.ui.EventLoop.enter");

  private static final String LAMBDA = "$$Lambda";

  private StackFrames() {}

  public static boolean isApplication(StackTraceElement frame) {
    return !NOT_APPLICATION.matcher(frame.getClassName()).matches();
  }

  public static String method(StackTraceElement frame) {
    return frame.getClassName() + '.' + frame.getMethodName();
  }

  /** Whether the JVM made this frame's class, for a lambda or a method reference. */
  static boolean isGenerated(StackTraceElement frame) {
    return frame.getClassName().contains(LAMBDA);
  }

  /** Names a frame for a reader. */
  static String describe(StackTraceElement frame) {
    String type = frame.getClassName();
    return isGenerated(frame)
        ? "a method reference in " + type.substring(0, type.indexOf(LAMBDA))
        : method(frame);
  }

  /** Returns the innermost frame of the application's. */
  public static Optional<StackTraceElement> application(List<StackTraceElement> stack) {
    return stack.stream().filter(StackFrames::isApplication).findFirst();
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

  /** Whether a synchronized call or a sent message has opened a dialog, or another nested loop. */
  static boolean isInNestedLoopOfCall(List<StackTraceElement> stack) {
    return stack.stream()
        .map(StackFrames::method)
        .dropWhile(method -> !NESTED_LOOPS.contains(method))
        .anyMatch(
            method -> method.endsWith(".SyncCall.run") || method.endsWith(".SentMessage.run"));
  }

  public static boolean awaitsWork(List<StackTraceElement> stack) {
    return called(stack).stream().map(StackFrames::method).anyMatch(IDLE::contains);
  }

  /** Whether the thread is parked, sleeps or is in {@code Object.wait}. */
  public static boolean isWaiting(List<StackTraceElement> stack) {
    return !stack.isEmpty() && stack.get(0).getMethodName().matches("park.*|sleep.*|wait.*");
  }

  public static boolean sleeps(List<StackTraceElement> stack) {
    // Every wait of ours has a method of that name deep inside.
    List<StackTraceElement> called = called(stack);
    return isIn(stack, "java.lang.Thread.sleep")
        || (!called.isEmpty() && called.get(called.size() - 1).getMethodName().startsWith("sleep"));
  }

  static boolean initializes(List<StackTraceElement> stack) {
    return stack.stream().anyMatch(frame -> frame.getMethodName().equals("<clinit>"));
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

  /** Whether the thread is in the application's code, and not merely waiting to be given some. */
  public static boolean isAtWork(List<StackTraceElement> stack) {
    return application(stack).isPresent() && !awaitsWork(stack) && !awaitsEvents(stack);
  }
}
