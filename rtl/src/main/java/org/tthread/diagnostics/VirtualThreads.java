package org.tthread.diagnostics;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.PlatformManagedObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tthread.internal.analysis.Report;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.threads.LibraryThread;

/** Finds virtual threads in a thread dump, which is the only list of them that the JDK gives. */
final class VirtualThreads {
  private static final Pattern HEAD = Pattern.compile("#(\\d+) (\".*\") virtual.*");
  private static final Pattern FRAME =
      Pattern.compile("\\s+(?:at )?(?:[^/(]*/)*([^/(]+)\\.([^.(]+)\\(([^:)]*):?(\\d+)?\\)");

  private VirtualThreads() {}

  /** Returns those with a higher id that are in the application's code, but for the current one. */
  static List<Report.Stack> atWorkAfter(long id) {
    List<Report.Stack> found = new ArrayList<>();
    for (String block : mayExist() ? dump().split("\\R\\R", -1) : new String[0]) {
      Matcher head = HEAD.matcher(block.strip());
      long its = head.lookingAt() ? Long.parseLong(head.group(1)) : 0;
      if (its > id && its != ThreadIds.of(Thread.currentThread())) {
        List<StackTraceElement> stack =
            block
                .lines()
                .map(FRAME::matcher)
                .filter(Matcher::matches)
                .map(VirtualThreads::frame)
                .toList();
        if (StackFrames.isAtWork(stack)) {
          found.add(
              new Report.Stack(
                  "Virtual thread #%d %s was left running".formatted(its, head.group(2)),
                  Report.Stack.trim(stack)));
        }
      }
    }
    return found;
  }

  private static StackTraceElement frame(Matcher line) {
    return new StackTraceElement(
        line.group(1),
        line.group(2),
        line.group(3),
        line.group(4) == null ? -1 : Integer.parseInt(line.group(4)));
  }

  /** The JDK starts threads of its own with the first virtual one. */
  private static boolean mayExist() {
    return LibraryThread.allPlatformThreads().stream()
        .anyMatch(
            thread ->
                thread.getName().startsWith("VirtualThread-")
                    || thread.getClass().getName().equals("jdk.internal.misc.CarrierThread"));
  }

  /** Returns no text if the runtime has no {@code jdk.management}, or no temporary folder. */
  private static String dump() {
    try {
      Class<? extends PlatformManagedObject> bean =
          Class.forName("com.sun.management.HotSpotDiagnosticMXBean")
              .asSubclass(PlatformManagedObject.class);
      Class<?> format = Class.forName(bean.getName() + "$ThreadDumpFormat");
      Path folder = Files.createTempDirectory("tthread").toAbsolutePath();
      Path file = folder.resolve("threads");
      try {
        bean.getMethod("dumpThreads", String.class, format)
            .invoke(
                ManagementFactory.getPlatformMXBean(bean),
                file.toString(),
                format.getField("TEXT_PLAIN").get(null));
        return Files.readString(file);
      } finally {
        Files.deleteIfExists(file);
        Files.delete(folder);
      }
    } catch (ReflectiveOperationException | IOException | LinkageError e) {
      return "";
    }
  }
}
