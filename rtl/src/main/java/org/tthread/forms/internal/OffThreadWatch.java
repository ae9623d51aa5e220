package org.tthread.forms.internal;

import java.awt.EventQueue;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Scheduler;
import org.tthread.internal.threads.LibraryThread;

/**
 * Reports each place that changes a component off the event dispatch thread. Nearly every change
 * asks for a repaint or a layout, so {@link WatchingRepaintManager} sees it. Loading that class
 * starts AWT, and so waits until the program has.
 */
public final class OffThreadWatch {
  /** Nothing announces that AWT has started, or that the program has set a manager of its own. */
  private static final long POLL_NANOS = 10_000_000;

  private static final Pattern SWING =
      Pattern.compile("java\\.awt\\.|javax\\.swing\\.(?!SwingWorker)");
  private static final Pattern ANY_THREAD =
      Pattern.compile(
          "repaint|revalidate|invalidate|imageUpdate|print|addDirtyRegion|addInvalidComponent|markCompletelyDirty|(add|remove)\\w*Listener");

  private static final List<OffThreadWatch> OPEN = new CopyOnWriteArrayList<>();
  private static final AtomicBoolean LOGGING = new AtomicBoolean();

  private static volatile boolean awtHasStarted;

  private final Set<StackTraceElement> places = ConcurrentHashMap.newKeySet();
  private final Consumer<Report> findings;

  private OffThreadWatch(Consumer<Report> findings) {
    this.findings = findings;
  }

  public static OffThreadWatch start(Consumer<Report> findings) {
    return start(findings, POLL_NANOS);
  }

  /** For a whole run. Once AWT has started, it looks for a new manager only this often. */
  public static OffThreadWatch start(Consumer<Report> findings, long pollNanos) {
    OffThreadWatch watch = open(findings);
    watch.poll(pollNanos);
    return watch;
  }

  /** It never ends, and so does not poll: that would keep a thread for good. */
  static void startLogging() {
    if (!LOGGING.getAndSet(true)) {
      open(Log::warnAsync);
    }
  }

  private static OffThreadWatch open(Consumer<Report> findings) {
    OffThreadWatch watch = new OffThreadWatch(findings);
    OPEN.add(watch);
    if (hasAwtThread()) {
      awtHasStarted = true;
    }
    update();
    return watch;
  }

  public void stop() {
    OPEN.remove(this);
    update();
  }

  private void poll(long pollNanos) {
    if (OPEN.contains(this)) {
      if (!awtHasStarted && hasAwtThread()) {
        beforePost();
      }
      update();
      Scheduler.HOUSEKEEPING.schedule(
          () -> poll(pollNanos), awtHasStarted ? pollNanos : POLL_NANOS);
    }
  }

  private static boolean hasAwtThread() {
    return LibraryThread.allPlatformThreads().stream()
        .anyMatch(thread -> thread.getName().startsWith("AWT-"));
  }

  /** Called before each post, so that the watch is in place before the first call runs. */
  static void beforePost() {
    if (awtHasStarted) {
      return;
    }
    if (OPEN.isEmpty()) {
      awtHasStarted = true;
    } else {
      // On the loop, so that no further thread takes part in initializing AWT's classes.
      EventQueue.invokeLater(
          () -> {
            awtHasStarted = true;
            update();
          });
    }
  }

  private static void update() {
    if (awtHasStarted) {
      WatchingRepaintManager.keepInstalled(() -> !OPEN.isEmpty());
    }
  }

  /** Looks at the current thread, which has asked for a repaint or a layout. */
  static void inspect() {
    if (OPEN.isEmpty()) {
      return;
    }
    List<StackTraceElement> stack =
        Stream.of(new Throwable().getStackTrace())
            .dropWhile(frame -> !StackFrames.nameInLibrary(frame.getClassName()).isEmpty())
            .toList();
    StackTraceElement entry = null;
    StackTraceElement called = null;
    StackTraceElement place = null;
    for (StackTraceElement frame : stack) {
      if (SWING.matcher(frame.getClassName()).lookingAt()) {
        entry = frame;
      } else if (entry != null && StackFrames.isApplication(frame)) {
        if (ANY_THREAD.matcher(entry.getMethodName()).matches()
            || entry.getClassName().equals("javax.swing.ProgressMonitorInputStream")) {
          return;
        }
        // The outermost call into Swing counts: a look and feel or a listener only follows it.
        called = entry;
        place = frame;
        entry = null;
      }
    }
    for (OffThreadWatch watch : OPEN) {
      if (called != null && place != null && watch.places.add(place)) {
        String thread = Names.of(Thread.currentThread());
        watch.findings.accept(
            new Report(
                "%s calls %s off the event dispatch thread, at %s. Make the call inside TThread.synchronize or TThread.queue"
                    .formatted(thread, StackFrames.method(called), place),
                List.of(new Report.Stack(thread, Report.Stack.trim(stack)))));
      }
    }
  }
}
