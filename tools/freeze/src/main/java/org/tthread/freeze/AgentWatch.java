package org.tthread.freeze;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.tthread.forms.internal.OffThreadWatch;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.watchdog.FreezeFiles;
import org.tthread.internal.watchdog.ReportFolder;
import org.tthread.internal.watchdog.Watchdog;

/** Watches the JVM that it is in, and saves what it finds. */
final class AgentWatch implements Runnable {
  /** How soon the Swing check notices that the program has set a repaint manager of its own. */
  private static final long SWING_POLL_NANOS = 5_000_000_000L;

  /**
   * The watch would compete for the cores while a small program starts. A freeze is only seen
   * later.
   */
  private static final long HEAD_START_MS = 500;

  private static final AtomicBoolean STARTED = new AtomicBoolean();

  /** Taken now, since a program may lead {@code System.err} into its log, or into a window. */
  private final PrintStream err = System.err;

  private Path folder = Path.of(System.getProperty("user.home"), "tthread-freezes");
  private long limitMs = 2000;
  private boolean checksSwing;

  private AgentWatch() {}

  /** The program waits for this, so all but the options is left to another thread. */
  static void start(String options) {
    if (!STARTED.getAndSet(true)) {
      AgentWatch watch = new AgentWatch();
      for (String option : options.split(",", -1)) {
        watch.apply(option);
      }
      HelperThreads.start("TThread freeze agent", watch);
    }
  }

  private void apply(String option) {
    String value = option.substring(option.indexOf('=') + 1);
    try {
      if (option.startsWith("dir=") && !value.isEmpty()) {
        folder = Path.of(value);
      } else if (option.startsWith("limit=") && Long.parseLong(value) > 0) {
        limitMs = Long.parseLong(value);
      } else if (option.equals("swing")) {
        checksSwing = true;
      } else if (!option.isEmpty()) {
        throw new IllegalArgumentException();
      }
    } catch (IllegalArgumentException e) {
      say(
          "ignoring "
              + Names.quote(option)
              + ": the options are dir=FOLDER, limit=MS (1 or more) and swing");
    }
  }

  @Override
  public void run() {
    try {
      if (!checksSwing) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Math.min(limitMs / 4, HEAD_START_MS)));
      }
      Log.writeOnlyTo(err);
      ReportFolder reports = new ReportFolder(folder, this::say);
      if (checksSwing) {
        OffThreadWatch.start(new SwingFindings(reports)::add, SWING_POLL_NANOS);
      }
      long limitNanos = TimeUnit.MILLISECONDS.toNanos(limitMs);
      FreezeFiles files =
          new FreezeFiles(reports, (report, file) -> announce(report.summary(), report, file));
      Watchdog.get().freezes.startWatch(() -> limitNanos, files, false);
    } catch (RuntimeException | Error e) {
      say("not watching: " + Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** A report that has no file is printed whole. */
  private void announce(String summary, Object report, @Nullable Path file) {
    say(file == null ? report.toString() : summary + "\n  The report is in " + file);
  }

  private void say(String text) {
    err.println("tthread-freeze: " + Names.harmless(text));
  }

  /** One file for all the places that touch Swing off its thread. */
  private final class SwingFindings {
    private final ReportFolder reports;
    private @Nullable Path file;

    SwingFindings(ReportFolder reports) {
      this.reports = reports;
    }

    /** Called on the offending thread, which may hold Swing's locks and must not be held up. */
    void add(Report finding) {
      Log.async(() -> save(finding));
    }

    private synchronized void save(Report finding) {
      if (file == null || !Files.exists(file)) {
        file = reports.create("swing");
        reports.deleteOldest();
      }
      announce(
          finding.message(),
          finding,
          file != null && reports.append(file, finding + "\n\n") ? file : null);
    }
  }
}
