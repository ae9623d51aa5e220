package org.tthread.diagnostics;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.awt.Point;
import java.awt.Rectangle;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.JLabel;
import javax.swing.JSplitPane;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.JViewport;
import javax.swing.SwingUtilities;
import org.junit.jupiter.api.Test;
import org.tthread.diagnostics.Snapshot.Cycle;
import org.tthread.diagnostics.Snapshot.Link;
import org.tthread.diagnostics.Snapshot.LockState;
import org.tthread.diagnostics.Snapshot.PendingCall;
import org.tthread.diagnostics.Snapshot.ThreadState;
import org.tthread.tests.support.Main;
import org.tthread.tests.support.Task;

/** What the panel shows of made-up snapshots. It needs no window for that. */
class InspectorPanelTest {
  private static final List<String> NONE = List.of();
  private static final LockState ORDERS =
      new LockState(
          "orders", 1, 2, "Loader", NONE, 3, List.of("C", "D"), 4, 5, 6, List.of("made", "left"));
  private static final LockState CACHE =
      new LockState("cache", 0, 0, null, List.of("A", "B"), 0, NONE, 0, 7, 0, NONE);
  private static final ThreadState IDLE =
      new ThreadState(1, "EDT", Thread.State.RUNNABLE, true, null, -1, NONE, NONE);
  private static final ThreadState SAVER = saver(List.of("App.save", "App.run"));
  private static final PendingCall PAINT = new PendingCall(true, "paint", "Loader", 9);
  private static final PendingCall LOG = new PendingCall(false, "log", null, 8);

  private InspectorPanel panel;

  private static ThreadState saver(List<String> stack) {
    return new ThreadState(
        2, "Saver", Thread.State.WAITING, false, "orders", 0, List.of("A", "B"), stack);
  }

  private static Cycle cycle(int hour, String thread, boolean broken) {
    long time =
        LocalDateTime.of(2024, 5, 6, hour, 8, 9)
            .atZone(ZoneId.systemDefault())
            .toInstant()
            .toEpochMilli();
    return new Cycle(time, List.of(new Link(1, thread, "orders", broken)), thread + " is stuck");
  }

  private void withPanel(Task test) {
    Main.onEdt(
        () -> {
          panel = new InspectorPanel();
          test.run();
        });
  }

  private void show(List<LockState> locks, List<ThreadState> threads, PendingCall... calls) {
    panel.setSnapshot(new Snapshot(locks, threads, calls.length, List.of(calls), List.of(), NONE));
  }

  private void showProblems(List<String> findings, Cycle... cycles) {
    panel.setSnapshot(new Snapshot(List.of(), List.of(), 0, List.of(), List.of(cycles), findings));
  }

  private JTable table(String name) {
    return Widgets.all(JTable.class, panel).stream()
        .filter(table -> name.equals(table.getName()))
        .findAny()
        .orElseThrow();
  }

  /** The heading and the rows. */
  private List<String> lines(String name) {
    JTable table = table(name);
    return IntStream.range(-1, table.getRowCount())
        .mapToObj(
            row ->
                IntStream.range(0, table.getColumnCount())
                    .mapToObj(
                        at -> row < 0 ? table.getColumnName(at) : "" + table.getValueAt(row, at))
                    .collect(joining("|")))
        .toList();
  }

  private List<String> titles() {
    return Widgets.all(JLabel.class, panel).stream().map(JLabel::getText).toList();
  }

  private JTabbedPane tabs() {
    return Widgets.all(JTabbedPane.class, panel).get(0);
  }

  private String openTab() {
    return tabs().getTitleAt(tabs().getSelectedIndex());
  }

  private JTextArea area(String tab) {
    return Widgets.all(JTextArea.class, tabs().getComponentAt(tabs().indexOfTab(tab))).get(0);
  }

  private String text(String tab) {
    return area(tab).getText();
  }

  private CyclePicture picture() {
    return Widgets.all(CyclePicture.class, panel).get(0);
  }

  private Rectangle place(Component part) {
    return SwingUtilities.convertRectangle(part.getParent(), part.getBounds(), panel);
  }

  @Test
  void anEmptyPanelSaysWhatToDo() {
    withPanel(
        () -> {
          assertThat(openTab()).isEqualTo("Stack");
          assertThat(text("Stack")).isEqualTo("Select a thread to see its stack.");
          assertThat(text("Lock places")).startsWith("Select a lock");
          assertThat(text("Freeze")).isEqualTo("The main thread is not frozen.");
          showProblems(NONE);
          assertThat(text("Deadlocks (0)")).isEqualTo("None.");
          assertThat(text("Findings (0)")).startsWith("None.").contains("-Dtthread.check=true");
          assertThat(titles())
              .containsExactly("Latest deadlock", "Threads (0)", "Locks (0)", "Pending calls (0)");
        });
  }

  @Test
  void thePictureAndTheTabsAreAboveTheTablesAndAllGrowWithTheWindow() {
    withPanel(
        () -> {
          assertThat(panel.getPreferredSize().width).isBetween(1180, 1280);
          assertThat(panel.getPreferredSize().height).isBetween(700, 800);
          Widgets.layOut(panel, 1280, 800);
          List<Component> parts =
              List.of(picture(), table("Threads"), table("Locks"), table("Pending calls"));
          List<Rectangle> before = parts.stream().map(part -> place(part.getParent())).toList();
          assertThat(before).extracting(place -> place.y).isSorted().doesNotHaveDuplicates();
          assertThat(before).allMatch(place -> place.x >= 12 && place.height >= 50);
          assertThat(place(tabs()).x).isGreaterThan(before.get(0).x + before.get(0).width);
          Widgets.layOut(panel, 1280, 1200);
          for (int i = 0; i < parts.size(); i++) {
            assertThat(parts.get(i).getParent().getHeight()).isGreaterThan(before.get(i).height);
          }
          assertThat(Widgets.all(JSplitPane.class, panel))
              .as("nested frames would pile up")
              .allMatch(pane -> pane.getInsets().left == 0);
          assertThat(Widgets.all(JLabel.class, panel))
              .allMatch(title -> title.getFont().isBold() && title.getInsets().top > 0);
        });
  }

  @Test
  void theTablesShowEveryFieldAndThreadsWithAStackComeFirst() {
    withPanel(
        () -> {
          show(List.of(ORDERS, CACHE), List.of(IDLE, SAVER), PAINT, LOG);
          assertThat(lines("Locks"))
              .containsExactly(
                  "Name|Owner|Readers|Waiting|Waiters|Lock count|Recursion|Spin count|Entries|Contentions",
                  "orders|Loader||C, D|3|1|2|4|5|6",
                  "cache||A, B||0|0|0|0|7|0");
          assertThat(lines("Threads"))
              .containsExactly(
                  "Name|State|Waits for|Waited, ms|Held up by",
                  "Saver|WAITING|orders|0|A, B",
                  "EDT (main)|RUNNABLE|||");
          assertThat(lines("Pending calls"))
              .containsExactly(
                  "Age, ms|Kind|Thread|Call", "9|synchronized|Loader|paint", "8|queued||log");
          assertThat(titles()).contains("Threads (2)", "Locks (2)", "Pending calls (2)");
          panel.setSnapshot(new Snapshot(List.of(), List.of(), 5, List.of(LOG), List.of(), NONE));
          assertThat(titles()).contains("Pending calls (5), the oldest 1 shown");
        });
  }

  @Test
  void selectingARowOpensItsDetails() {
    withPanel(
        () -> {
          show(List.of(ORDERS, CACHE), List.of(SAVER, IDLE));
          table("Locks").setRowSelectionInterval(0, 0);
          assertThat(openTab()).isEqualTo("Lock places");
          assertThat(text("Lock places")).isEqualTo("orders\nmade\nleft");
          table("Locks").setRowSelectionInterval(1, 1);
          assertThat(text("Lock places")).startsWith("cache\nPlaces are recorded in checking mode");
          table("Threads").setRowSelectionInterval(0, 0);
          assertThat(openTab()).isEqualTo("Stack");
          assertThat(text("Stack")).isEqualTo("\"Saver\" #2 WAITING\n  at App.save\n  at App.run");
          table("Threads").setRowSelectionInterval(1, 1);
          assertThat(text("Stack")).startsWith("\"EDT\" #1 RUNNABLE\nStacks are read only of");
        });
  }

  @Test
  void aRefreshUpdatesTheDetailsButKeepsTheSelectionsAndTheTab() {
    withPanel(
        () -> {
          show(List.of(), List.of(SAVER, IDLE), PAINT, LOG);
          table("Threads").setRowSelectionInterval(0, 0);
          table("Pending calls").setRowSelectionInterval(1, 1);
          tabs().setSelectedIndex(tabs().indexOfTab("Freeze"));
          show(List.of(), List.of(saver(List.of("App.close"))), LOG, PAINT);
          assertThat(text("Stack")).endsWith("at App.close");
          assertThat(table("Pending calls").getSelectedRow()).isZero();
          assertThat(openTab()).isEqualTo("Freeze");
        });
  }

  @Test
  void aNewSelectionScrollsToTheTopAndARefreshDoesNot() {
    withPanel(
        () -> {
          List<ThreadState> threads = List.of(saver(Collections.nCopies(100, "App.deep")), IDLE);
          show(List.of(), threads);
          table("Threads").setRowSelectionInterval(0, 0);
          JViewport view = (JViewport) area("Stack").getParent();
          view.setViewPosition(new Point(0, 50));
          show(List.of(), threads);
          assertThat(view.getViewPosition().y).isEqualTo(50);
          table("Threads").setRowSelectionInterval(1, 1);
          assertThat(view.getViewPosition().y).isZero();
        });
  }

  @Test
  void theLatestDeadlockIsPicturedAndAllAreListed() {
    withPanel(
        () -> {
          showProblems(List.of("one", "two"), cycle(7, "A", false), cycle(13, "B", true));
          assertThat(titles()).contains("Latest deadlock, broken at 2024-05-06 13:08:09");
          assertThat(picture().getAccessibleContext().getAccessibleDescription())
              .isEqualTo("B waits for orders");
          assertThat(text("Deadlocks (2)"))
              .isEqualTo("2024-05-06 07:08:09 A is stuck\n\n2024-05-06 13:08:09 B is stuck");
          assertThat(text("Findings (2)")).isEqualTo("one\n\ntwo");
          showProblems(NONE, cycle(7, "A", false));
          assertThat(titles()).contains("Latest deadlock, left in place at 2024-05-06 07:08:09");
        });
  }

  @Test
  void theFreezeTabOpensOnlyAsAFreezeBegins() {
    withPanel(
        () -> {
          panel.setFreeze("for 2 s");
          assertThat(openTab()).isEqualTo("Freeze");
          tabs().setSelectedIndex(0);
          panel.setFreeze("for 3 s");
          assertThat(text("Freeze")).isEqualTo("for 3 s");
          panel.setFreeze("");
          assertThat(text("Freeze")).isEqualTo("The main thread is not frozen.");
          assertThat(openTab()).isEqualTo("Stack");
          panel.setFreeze("again");
          assertThat(openTab()).isEqualTo("Freeze");
        });
  }
}
