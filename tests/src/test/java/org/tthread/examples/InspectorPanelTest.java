package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Container;
import java.awt.Point;
import java.awt.event.MouseEvent;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.JToolTip;
import javax.swing.JViewport;
import javax.swing.plaf.basic.BasicHTML;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.diagnostics.InspectorPanel;
import org.tthread.diagnostics.Snapshot;
import org.tthread.junit.ChecksExtension;
import org.tthread.tests.support.Main;

@ExtendWith(ChecksExtension.class)
class InspectorPanelTest {
  private static final String HTML = "<html><b>name";

  @Test
  void namesAreNeverRenderedAsHtml() {
    Main.onEdt(
        () -> {
          InspectorPanel panel = panel(snapshot(0, 2, true));
          List<JTable> tables = Ui.within(panel, JTable.class).toList();
          assertThat(tables).hasSize(3);
          for (JTable table : tables) {
            table.setRowSelectionInterval(0, 0);
            for (int column = 0; column < table.getColumnCount(); column++) {
              assertPlain(
                  (JComponent) table.prepareRenderer(table.getCellRenderer(0, column), 0, column));
            }
            assertPlainTip(table);
          }
          MouseEvent hover = new MouseEvent(panel, MouseEvent.MOUSE_MOVED, 0, 0, 2, 2, 0, false);
          assertThat(table(panel, "Threads").getToolTipText(hover)).startsWith(HTML);
          assertPlainTip(picture(panel));
          Ui.within(panel, JComponent.class).forEach(InspectorPanelTest::assertPlain);
        });
  }

  @Test
  void selectionAndScrollingSurviveARefresh() {
    Main.onEdt(
        () -> {
          InspectorPanel panel = panel(snapshot(0, 2, true));
          JTable threads = table(panel, "Threads");
          JTable locks = table(panel, "Locks");
          locks.setRowSelectionInterval(7, 7); // All have the same name.
          threads.setRowSelectionInterval(40, 40);
          JTextArea stack = Ui.within(panel, JTextArea.class).findFirst().orElseThrow();
          layOut(panel);
          var views = Stream.of(threads, stack).map(each -> (JViewport) each.getParent()).toList();
          views.forEach(view -> view.setViewPosition(new Point(0, 300)));

          panel.setSnapshot(snapshot(5, 2, true));
          layOut(panel);
          assertThat(threads.getSelectedRow()).isEqualTo(35);
          assertThat(locks.getSelectedRow()).isEqualTo(7);
          assertThat(stack.getText()).contains("#40", "at frame 5");
          assertThat(views).allMatch(view -> view.getViewPosition().y == 300);

          panel.setSnapshot(snapshot(41, 2, true));
          assertThat(threads.getSelectedRow()).isEqualTo(-1);
          assertThat(stack.getText()).startsWith("Select a thread");
        });
  }

  @Test
  void turnsToTheFreezeOnlyAsItBegins() {
    Main.onEdt(
        () -> {
          InspectorPanel panel = panel(snapshot(0, 2, true));
          JTabbedPane tabs = Ui.within(panel, JTabbedPane.class).findFirst().orElseThrow();
          int tab = tabs.indexOfTab("Freeze");
          JTextArea text =
              Ui.within(tabs.getComponentAt(tab), JTextArea.class).findFirst().orElseThrow();
          panel.setFreeze("first");
          assertThat(tabs.getSelectedIndex()).isEqualTo(tab);

          tabs.setSelectedIndex(0);
          panel.setFreeze("still");
          assertThat(text.getText()).isEqualTo("still");
          assertThat(tabs.getSelectedIndex()).isZero();
          panel.setFreeze("");
          assertThat(text.getText()).isEqualTo("The main thread is not frozen.");
          assertThat(tabs.getSelectedIndex()).isZero();

          panel.setFreeze("second");
          assertThat(tabs.getSelectedIndex()).isEqualTo(tab);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void thePictureMarksTheVictim(int length) {
    Main.onEdt(
        () ->
            assertThat(Arrays.equals(pixels(length, true), pixels(length, false)))
                .as("the same picture with and without a victim")
                .isFalse());
  }

  private static int[] pixels(int length, boolean broken) {
    JPanel picture = picture(panel(snapshot(0, length, broken)));
    int width = picture.getWidth();
    var image = new BufferedImage(width, picture.getHeight(), BufferedImage.TYPE_INT_RGB);
    picture.paint(image.getGraphics());
    return image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
  }

  private static void assertPlainTip(JComponent component) {
    JToolTip tip = component.createToolTip();
    tip.setTipText(HTML);
    assertPlain(tip);
  }

  private static void assertPlain(JComponent component) {
    assertThat(component.getClientProperty(BasicHTML.propertyKey)).isNull();
  }

  private static JTable table(InspectorPanel panel, String name) {
    return Ui.within(panel, JTable.class)
        .filter(table -> name.equals(table.getName()))
        .findFirst()
        .orElseThrow();
  }

  private static JPanel picture(InspectorPanel panel) {
    return Ui.within(panel, JPanel.class)
        .filter(each -> "Latest deadlock".equals(each.getAccessibleContext().getAccessibleName()))
        .findFirst()
        .orElseThrow();
  }

  private static InspectorPanel panel(Snapshot snapshot) {
    InspectorPanel panel = new InspectorPanel();
    panel.setSnapshot(snapshot);
    panel.setSize(1200, 700);
    layOut(panel);
    return panel;
  }

  private static void layOut(InspectorPanel panel) {
    Ui.within(panel, Container.class).forEach(Container::doLayout);
  }

  /** A hundred threads with ids from {@code first}, and a cycle of the given length. */
  private static Snapshot snapshot(int first, int length, boolean broken) {
    List<String> names = List.of(HTML);
    List<String> frames = IntStream.range(first, first + 100).mapToObj(i -> "frame " + i).toList();
    var lock = new Snapshot.LockState(HTML, 1, 1, HTML, names, 1, names, 0, 1, 1, names);
    var links =
        IntStream.range(0, length)
            .mapToObj(id -> new Snapshot.Link(id, HTML, HTML.repeat(9), broken && id == 0))
            .toList();
    return new Snapshot(
        Stream.generate(() -> lock).limit(10).toList(),
        IntStream.range(first, first + 100)
            .mapToObj(
                id ->
                    new Snapshot.ThreadState(
                        id, HTML + id, Thread.State.WAITING, false, HTML, 1, names, frames))
            .toList(),
        1,
        List.of(new Snapshot.PendingCall(true, HTML, HTML, 1)),
        List.of(new Snapshot.Cycle(0, links, HTML)),
        names);
  }
}
