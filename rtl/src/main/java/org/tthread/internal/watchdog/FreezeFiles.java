package org.tthread.internal.watchdog;

import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.Names;

/** Writes a file for each freeze, while it lasts: the user is about to kill the program. */
public final class FreezeFiles implements FreezeListener {
  /** Leaves a file room for the three reports of a freeze, each with its dump. */
  private static final int MAX_DUMP_CHARS = ReportFolder.MAX_FILE_BYTES / 4;

  /** Of a deeper stack, the middle is left out. */
  private static final int MAX_FRAMES = 400;

  private final ReportFolder folder;
  private final BiConsumer<FreezeReport, @Nullable Path> saved;
  private @Nullable Path file;
  private boolean prepared;

  /**
   * Makes a listener for one watch.
   *
   * @param saved is told of each report and its file, or null if it could not be saved
   */
  public FreezeFiles(ReportFolder folder, BiConsumer<FreezeReport, @Nullable Path> saved) {
    this.folder = folder;
    this.saved = saved;
  }

  @Override
  public void prepare() {
    if (!prepared) {
      prepared = true;
      folder.prepare();
      Names.harmless(circumstances());
    }
  }

  /** What matters most comes first, since there may be no memory or no time for the rest. */
  @Override
  public void frozen(FreezeReport report, long nanos) {
    Path target = file != null ? file : folder.create("freeze");
    file = target;
    boolean written = target != null && folder.append(target, report.summary());
    try {
      if (target != null && written) {
        folder.append(target, report.toString().substring(report.summary().length()) + "\n\n");
        folder.append(target, circumstances() + dump(report));
        folder.deleteOldest();
      }
    } finally {
      saved.accept(report, written ? target : null);
    }
  }

  @Override
  public void ended(@Nullable String text) {
    Path target = file;
    file = null;
    if (target != null && text != null) {
      folder.append(target, text + '\n');
    }
  }

  /** Has no arguments and no other properties, which may hold passwords. */
  private static String circumstances() {
    return """
        Time: %s
        Program: %s
        Java: %s %s (%s)
        System: %s %s on %s, %s processors
        TThread: %s
        Memory: %s on the heap

        """
        .formatted(
            OffsetDateTime.now(ZoneId.systemDefault()).withNano(0),
            Objects.toString(Programs.ofThisJvm().mainClass(), "unknown"),
            System.getProperty("java.vm.name"),
            Runtime.version(),
            System.getProperty("java.vendor"),
            System.getProperty("os.name"),
            System.getProperty("os.version"),
            System.getProperty("os.arch"),
            Runtime.getRuntime().availableProcessors(),
            Objects.toString(FreezeFiles.class.getPackage().getImplementationVersion(), "unknown"),
            GarbageCollection.heap(GarbageCollection.usedHere(), Runtime.getRuntime().maxMemory()));
  }

  /**
   * In the layout of {@code ThreadInfo}, which dump readers know. The report's threads come first.
   */
  private static String dump(FreezeReport report) {
    ThreadGraph graph = report.graph();
    Map<Long, ThreadNode> nodes = new LinkedHashMap<>();
    report.threads().forEach(node -> nodes.put(node.id(), node));
    nodes.putAll(graph.nodes());
    StringBuilder text = new StringBuilder("Full thread dump:\n");
    int left = nodes.size();
    for (ThreadNode node : nodes.values()) {
      if (text.length() > MAX_DUMP_CHARS) {
        return text + "\n" + left + " more threads are left out\n\n";
      }
      left--;
      text.append('\n').append(Names.quote(node.name())).append(" Id=").append(node.id());
      text.append(' ').append(node.state());
      WaitInfo waitInfo = node.waitInfo();
      List<ThreadNode> holders = graph.holdersOf(node);
      if (waitInfo != null && waitInfo.kind() == WaitKind.LOCK && holders.size() == 1) {
        text.append(" on ").append(waitInfo.what().replaceFirst("^(monitor|lock) ", ""));
        text.append(" owned by ").append(Names.quote(holders.get(0).name()));
        text.append(" Id=").append(holders.get(0).id());
      }
      appendStack(text, node.stack());
    }
    return text + "\n";
  }

  private static void appendStack(StringBuilder text, List<StackTraceElement> stack) {
    if (StackFrames.awaitsWork(stack)) {
      text.append(" (idle: it waits to be given work)\n");
      return;
    }
    text.append('\n');
    for (int i = 0; i < stack.size(); i++) {
      if (i == MAX_FRAMES / 2 && stack.size() > MAX_FRAMES) {
        text.append("\t... ").append(stack.size() - MAX_FRAMES).append(" more\n");
      }
      if (i < MAX_FRAMES / 2 || i >= stack.size() - MAX_FRAMES / 2) {
        text.append("\tat ").append(stack.get(i)).append('\n');
      }
    }
  }
}
