package org.tthread.internal.analysis;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** What a stack tells about its thread. Innermost frame first. */
public final class StackFrames {
  /** The JDK, and the runtimes that other languages put between any two methods of a program. */
  private static final Pattern PLATFORM =
      Pattern.compile(
          "(javax?|jdk|sun|com\\.sun|com\\.apple|apple|javafx|com\\.google\\.common|kotlinx?|scala|clojure\\.lang|groovy|org\\.codehaus\\.groovy)\\.");

  /** The library's top package and a dot. It is computed, since a build may move the library. */
  private static final String OWN_ROOT =
      StackFrames.class.getPackageName().replace("internal.analysis", "");

  /** What the top package of another copy ends with, such as the one in an examined program. */
  private static final String USUAL_ROOT = "tthread.";

  private static final Pattern LIBRARY_CLASS =
      Pattern.compile(
          "(internal(\\.\\w+)?|(kernel|classes|syncobjs|sysutils|threading|windows|forms|diagnostics)(\\.internal)?)\\.[^.]+");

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

  /**
   * Whether this is the program's code or one of its libraries', and not the platform's or ours.
   */
  public static boolean isApplication(StackTraceElement frame) {
    return !PLATFORM.matcher(frame.getClassName()).lookingAt()
        && nameInLibrary(frame.getClassName()).isEmpty();
  }

  /** Returns a name such as {@code kernel.Event} for a class of this library, and else none. */
  public static String nameInLibrary(String className) {
    int usual = className.lastIndexOf(USUAL_ROOT);
    String name =
        className.startsWith(OWN_ROOT)
            ? className.substring(OWN_ROOT.length())
            : usual < 0 ? "" : className.substring(usual + USUAL_ROOT.length());
    return LIBRARY_CLASS.matcher(name).matches() ? name : "";
  }

  /**
   * Returns the frames of the event that is being handled. What lies beyond has only started the
   * thread, launched the program or opened a dialog.
   */
  static List<StackTraceElement> currentEvent(List<StackTraceElement> stack) {
    for (int i = 0; i < stack.size(); i++) {
      StackTraceElement frame = stack.get(i);
      if (frame.getMethodName().equals("main")
          || (frame.getMethodName().startsWith("dispatchEvent")
              && frame.getClassName().equals("java.awt.EventQueue"))) {
        return stack.subList(0, i + 1);
      }
    }
    return stack;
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
    List<StackTraceElement> called = called(stack);
    int next =
        called.stream()
            .map(StackFrames::method)
            .toList()
            .indexOf("java.awt.EventQueue.getNextEvent");
    return next > 0 && called.get(next - 1).getMethodName().matches("a?wait");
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
  public static boolean dispatches(List<StackTraceElement> stack) {
    return !stack.isEmpty()
        && method(stack.get(stack.size() - 1)).equals("java.awt.EventDispatchThread.run");
  }

  /** Whether the thread is in the application's code, and not merely waiting to be given some. */
  public static boolean isAtWork(List<StackTraceElement> stack) {
    return application(stack).isPresent() && !awaitsWork(stack) && !awaitsEvents(stack);
  }
}
