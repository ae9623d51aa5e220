package org.tthread.internal.analysis;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tthread.kernel.EDeadlock;

/** A message and the stacks that back it. It refers to no lock and no thread. */
public record Report(String message, List<Stack> stacks) {
  /** A stack under a heading. */
  public record Stack(String title, List<StackTraceElement> frames) {
    private static final String WAIT = "internal.waiting.Wait";

    static Stack of(ThreadGraph.ThreadNode node) {
      return new Stack(node.toString(), trim(node.stack()));
    }

    /** Leaves out the inside of a wait of ours, so that the caller's own frames come sooner. */
    public static List<StackTraceElement> trim(List<StackTraceElement> frames) {
      List<StackTraceElement> fromWait =
          frames.stream()
              .dropWhile(frame -> !StackFrames.nameInLibrary(frame.getClassName()).equals(WAIT))
              .dropWhile(Stack::isInternal)
              .toList();
      return fromWait.isEmpty() ? frames : fromWait;
    }

    /** Returns an exception's stack, from the point where the library was called. */
    public static Stack of(String title, Throwable here) {
      return new Stack(
          title, Stream.of(here.getStackTrace()).dropWhile(Stack::isInternal).toList());
    }

    private static boolean isInternal(StackTraceElement frame) {
      return StackFrames.nameInLibrary(frame.getClassName()).startsWith("internal.");
    }

    @Override
    public String toString() {
      return frames.stream()
          .map(frame -> "\n\tat " + frame)
          .collect(Collectors.joining("", title, ""));
    }
  }

  /** Makes the exception, with each stack as a suppressed one. */
  public EDeadlock toException() {
    EDeadlock exception = new EDeadlock(message);
    stacks.forEach(stack -> exception.addSuppressed(new ThreadStack(stack)));
    return exception;
  }

  @Override
  public String toString() {
    return stacks.stream().map(stack -> "\n" + stack).collect(Collectors.joining("", message, ""));
  }

  private static final class ThreadStack extends Exception {
    private static final long serialVersionUID = 1;

    ThreadStack(Stack stack) {
      super(stack.title());
      setStackTrace(stack.frames().toArray(StackTraceElement[]::new));
    }
  }
}
