package org.tthread.diagnostics;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import org.jspecify.annotations.Nullable;
import org.tthread.diagnostics.RowTable.Column;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.internal.support.Names;

/**
 * Shows a {@link Snapshot}: the locks, the threads, the pending calls, the findings, and the latest
 * deadlock as a picture. Names are shown as plain text, never as HTML. Not in Delphi.
 *
 * <p>The panel takes no snapshots itself, so they may come from {@link Inspector#snapshot} or from
 * another JVM's {@link InspectorMXBean}. Take them on a worker thread. Like any Swing component,
 * the panel is to be used on the event dispatch thread only. It cannot be serialized.
 *
 * @serial exclude
 */
@SuppressWarnings({"serial", "InvalidBlockTag"}) // Javadoc allows that tag on a class.
public final class InspectorPanel extends JPanel {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss");

  private final RowTable<LockState> locks =
      new RowTable<>(
          "Locks",
          LockState::name,
          List.of(
              Column.text("Name", 225, LockState::name),
              Column.text("Owner", 150, LockState::owner),
              Column.text("Readers", 90, lock -> String.join(", ", lock.readers())),
              Column.text("Waiting", 150, lock -> String.join(", ", lock.waiters())),
              Column.number("Waiters", LockState::waiterCount),
              Column.number("Lock count", LockState::lockCount),
              Column.number("Recursion", LockState::recursionCount),
              Column.number("Spin count", LockState::spinCount),
              Column.number("Entries", LockState::entryCount),
              Column.number("Contentions", LockState::contentionCount)));
  private final RowTable<ThreadState> threads =
      new RowTable<>(
          "Threads",
          ThreadState::id,
          List.of(
              Column.text("Name", 260, each -> each.name() + (each.main() ? " (main)" : "")),
              Column.text("State", 140, each -> each.state().name()),
              Column.text("Waits for", 440, ThreadState::waitsFor),
              Column.number("Waited, ms", each -> each.waitedMs() < 0 ? null : each.waitedMs()),
              Column.text("Held up by", 230, each -> String.join(", ", each.heldUpBy()))));
  private final RowTable<PendingCall> calls =
      new RowTable<>(
          "Pending calls",
          call -> call.action() + ' ' + call.tag(),
          List.of(
              Column.number("Age, ms", PendingCall::ageMs),
              Column.text("Kind", 130, call -> call.synchronous() ? "synchronized" : "queued"),
              Column.text("Thread", 220, PendingCall::tag),
              Column.text("Call", 720, PendingCall::action)));

  private final CyclePicture picture = new CyclePicture();
  private final TextPanel stack = new TextPanel();
  private final TextPanel places = new TextPanel();
  private final TextPanel reports = new TextPanel();
  private final TextPanel findings = new TextPanel();
  private final TextPanel freeze = new TextPanel();
  private boolean frozen;
  private final JTabbedPane details = new JTabbedPane();
  private final JLabel pictureTitle = new JLabel("Latest deadlock");
  private final JLabel callsTitle = new JLabel("Pending calls");
  private final JLabel locksTitle = new JLabel("Locks");
  private final JLabel threadsTitle = new JLabel("Threads");

  /** Creates an empty panel. */
  public InspectorPanel() {
    super(new BorderLayout());
    details.addTab("Stack", stack);
    details.addTab("Lock places", places);
    details.addTab("Deadlocks", reports);
    details.addTab("Findings", findings);
    details.addTab("Freeze", freeze);
    setFreeze("");
    threads.onSelection(() -> open(stack));
    locks.onSelection(() -> open(places));

    details.setPreferredSize(new Dimension(590, 250));
    JComponent top =
        split(JSplitPane.HORIZONTAL_SPLIT, titled(pictureTitle, picture, 590, 250), details);
    JComponent threadsPart = titled(threadsTitle, threads, 1180, 200);
    JComponent locksPart = titled(locksTitle, locks, 1180, 140);
    JComponent callsPart = titled(callsTitle, calls, 1180, 110);
    int down = JSplitPane.VERTICAL_SPLIT;
    add(split(down, top, split(down, threadsPart, split(down, locksPart, callsPart))));
    setBorder(BorderFactory.createEmptyBorder(8, 12, 8, 12));
    showSelection();
  }

  /**
   * Shows a snapshot in place of the last one. The selected rows stay selected while they are
   * listed, and nothing scrolls.
   *
   * @param snapshot what to show
   * @throws NullPointerException if it is null
   */
  public void setSnapshot(Snapshot snapshot) {
    locks.setRows(snapshot.locks());
    // Those with a stack hold or wait, and are what the reader is looking for.
    threads.setRows(
        snapshot.threads().stream()
            .sorted(Comparator.comparing(thread -> thread.stack().isEmpty()))
            .toList());
    calls.setRows(snapshot.calls());
    locksTitle.setText(counted("Locks", snapshot.locks().size()));
    threadsTitle.setText(counted("Threads", snapshot.threads().size()));
    callsTitle.setText(
        counted("Pending calls", snapshot.backlog())
            + (snapshot.backlog() > snapshot.calls().size()
                ? ", the oldest " + snapshot.calls().size() + " shown"
                : ""));
    showSelection();
    showDeadlocks(snapshot.deadlocks());
    showAll(
        findings,
        "Findings",
        snapshot.findings(),
        "None. Findings come from checking mode: -Dtthread.check=true");
  }

  /**
   * Shows why the main thread is frozen, and turns to that tab as a freeze begins.
   *
   * @param report a {@link Freeze#report}, or an empty string if there is no freeze
   */
  public void setFreeze(String report) {
    freeze.setText(report.isEmpty() ? "The main thread is not frozen." : report);
    if (!frozen && !report.isEmpty()) {
      open(freeze);
    }
    frozen = !report.isEmpty();
  }

  private void showDeadlocks(List<Cycle> cycles) {
    Cycle latest = cycles.isEmpty() ? null : cycles.get(cycles.size() - 1);
    picture.setLinks(latest == null ? List.of() : latest.links());
    pictureTitle.setText("Latest deadlock" + (latest == null ? "" : ", " + outcome(latest)));
    List<String> texts = cycles.stream().map(each -> time(each) + ' ' + each.report()).toList();
    showAll(reports, "Deadlocks", texts, "None.");
  }

  private void showAll(TextPanel tab, String title, List<String> texts, String none) {
    details.setTitleAt(details.indexOfComponent(tab), counted(title, texts.size()));
    tab.setText(texts.isEmpty() ? none : String.join("\n\n", texts));
  }

  private void open(TextPanel tab) {
    showSelection();
    tab.scrollToTop();
    details.setSelectedComponent(tab);
  }

  private void showSelection() {
    stack.setText(stackOf(threads.selection()));
    places.setText(placesOf(locks.selection()));
  }

  private static String stackOf(@Nullable ThreadState thread) {
    if (thread == null) {
      return "Select a thread to see its stack.";
    }
    return "%s #%s %s\n%s"
        .formatted(
            Names.quote(thread.name()),
            thread.id(),
            thread.state(),
            thread.stack().isEmpty()
                ? "Stacks are read only of live threads that hold or are held up."
                : "  at " + String.join("\n  at ", thread.stack()));
  }

  private static String placesOf(@Nullable LockState lock) {
    if (lock == null) {
      return "Select a lock to see where it was created, entered and left.";
    }
    return lock.name()
        + '\n'
        + (lock.places().isEmpty()
            ? "Places are recorded in checking mode: -Dtthread.check=true"
            : String.join("\n", lock.places()));
  }

  private static String outcome(Cycle cycle) {
    boolean broken = cycle.links().stream().anyMatch(Snapshot.Link::victim);
    return (broken ? "broken at " : "left in place at ") + time(cycle);
  }

  private static String time(Cycle cycle) {
    return TIME.format(Instant.ofEpochMilli(cycle.foundAtMs()).atZone(ZoneId.systemDefault()));
  }

  private static String counted(String title, int count) {
    return title + " (" + count + ')';
  }

  private static JComponent titled(JLabel title, JComponent content, int width, int height) {
    title.setFont(title.getFont().deriveFont(Font.BOLD));
    title.setBorder(BorderFactory.createEmptyBorder(6, 0, 6, 0));
    JPanel panel = new JPanel(new BorderLayout());
    panel.add(title, BorderLayout.NORTH);
    panel.add(new JScrollPane(content));
    panel.setPreferredSize(new Dimension(width, height));
    return panel;
  }

  private static JComponent split(int orientation, JComponent first, JComponent second) {
    JSplitPane pane = new JSplitPane(orientation, true, first, second);
    pane.setResizeWeight(0.4);
    pane.setBorder(BorderFactory.createEmptyBorder());
    return pane;
  }
}
