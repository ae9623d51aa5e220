package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.classes.TThread.synchronizeGet;
import static org.tthread.examples.Ui.all;
import static org.tthread.examples.Ui.await;
import static org.tthread.examples.Ui.close;
import static org.tthread.examples.Ui.find;

import java.awt.Component;
import java.awt.Rectangle;
import java.awt.event.MouseEvent;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Collator;
import java.time.Duration;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JProgressBar;
import javax.swing.JTable;
import javax.swing.JToolTip;
import javax.swing.SwingUtilities;
import javax.swing.plaf.basic.BasicHTML;
import javax.swing.table.TableRowSorter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.Freezes;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** Drives the real window in a second JVM. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs sparse files, and < in a name")
class ChecksumsWindowTest {
  @TempDir Path folder;

  @BeforeEach
  void createFiles() throws IOException {
    Jvm.assumeDisplay();
    Path small = Files.createDirectory(folder.resolve("small"));
    Files.writeString(small.resolve("<html><b>one"), "abc");
    Files.writeString(small.resolve("<html><b>two"), "abc");
    try (var huge = new RandomAccessFile(folder.resolve("huge").toFile(), "rw")) {
      huge.setLength(1L << 40); // Takes no room, and far longer to hash than any test waits.
    }
  }

  @Test
  void cancelsInAHugeFileThenScansAChosenFolder() {
    drive(CancelAndChoose.class);
  }

  @Test
  void closingInMidRunStopsTheWorkersAndEndsTheJvm() {
    drive(Close.class);
  }

  private void drive(Class<?> driver) {
    Jvm.Result result = Jvm.run(Ui.driver(driver, folder.toString()));
    assertThat(result.successOutput()).isEmpty();
    assertThat(result.err()).doesNotContain("Exception", "ERROR");
  }

  static final class CancelAndChoose {
    public static void main(String[] arguments) {
      openAndAwaitTheSmallFiles(arguments[0]);
      assertThat(synchronizeGet(() -> find(JProgressBar.class).getPercentComplete()))
          .isEqualTo(2.0 / 3);
      assertThat(synchronizeGet(() -> find(JProgressBar.class).getString())).isEqualTo("2 of 3");
      click("Cancel");
      awaitStatus("Cancelled: 2 files, 6 bytes, 1 duplicate, 0 errors");
      Await.until("the workers end", () -> !isHashing());

      click("Choose folder…");
      await("the chooser opens", JFileChooser.class, Component::isShowing);
      TThread.synchronize(
          null,
          () -> {
            find(JFileChooser.class).setSelectedFile(new File(arguments[0], "small"));
            find(JFileChooser.class).approveSelection();
          });
      awaitStatus("Done: 2 files, 6 bytes, 1 duplicate, 0 errors");
      TThread.synchronize(null, CancelAndChoose::checkTable);
      close();
    }

    private static void checkTable() {
      JTable table = find(JTable.class);
      assertThat(table.getRowCount()).isEqualTo(2);
      assertThat(List.of(table.getValueAt(0, 0), table.getValueAt(1, 0)))
          .containsExactlyInAnyOrder("<html><b>one", "<html><b>two");
      assertThat(table.getValueAt(0, 2)).asString().startsWith("ba7816bf");
      assertThat(table.getValueAt(0, 3) + "" + table.getValueAt(1, 3))
          .matches("Same as <html><b>(one|two)");
      var cell = (JComponent) table.prepareRenderer(table.getCellRenderer(0, 0), 0, 0);
      assertThat(cell.getClientProperty(BasicHTML.propertyKey)).isNull();
      assertThat(find(JProgressBar.class).getPercentComplete()).isOne();
      assertThat(find(JProgressBar.class).getString()).isEqualTo("2 of 2");
      checkSorting(table);
      checkTips(table);
    }

    private static void checkSorting(JTable table) {
      var sorter = (TableRowSorter<?>) table.getRowSorter();
      for (int column : List.of(0, 2, 3)) {
        assertThat(sorter.getComparator(column))
            .as("too slow for a large table")
            .isNotInstanceOf(Collator.class);
      }
      for (String first : List.of("<html><b>one", "<html><b>two")) {
        sorter.toggleSortOrder(0);
        assertThat(table.getValueAt(0, 0)).isEqualTo(first);
      }
    }

    private static void checkTips(JTable table) {
      assertThat(tipOfFirstCell(table)).isNull();
      table.getColumnModel().getColumn(0).setWidth(30);
      assertThat(tipOfFirstCell(table)).isEqualTo(table.getValueAt(0, 0));
      JToolTip tip = table.createToolTip();
      tip.setTipText(tipOfFirstCell(table));
      assertThat(tip.getClientProperty(BasicHTML.propertyKey)).isNull();
    }

    private static String tipOfFirstCell(JTable table) {
      Rectangle cell = table.getCellRect(0, 0, false);
      return table.getToolTipText(
          new MouseEvent(table, MouseEvent.MOUSE_MOVED, 0, 0, cell.x, cell.y, 0, false));
    }
  }

  static final class Close {
    public static void main(String[] arguments) {
      openAndAwaitTheSmallFiles(arguments[0]);
      Await.until("a worker is in the huge file", ChecksumsWindowTest::isHashing);
      close();
      Await.until("the workers end", () -> !isHashing());
    }
  }

  private static void openAndAwaitTheSmallFiles(String folder) {
    Ui.launch("checksums", folder);
    // A report fails the test, which expects no output. The limit allows for a busy machine.
    Freezes.watch(Duration.ofSeconds(5), System.out::println);
    await("the table fills", JTable.class, table -> table.isShowing() && table.getRowCount() == 2);
  }

  private static boolean isHashing() {
    return Thread.getAllStackTraces().keySet().stream()
        .anyMatch(thread -> thread.getName().contains("Hasher"));
  }

  private static void click(String text) {
    // Not synchronized: a click may open a modal dialog.
    SwingUtilities.invokeLater(
        () ->
            all(JButton.class)
                .filter(b -> text.equals(b.getText()))
                .findFirst()
                .orElseThrow()
                .doClick());
  }

  private static void awaitStatus(String text) {
    await("the status is " + text, JLabel.class, label -> text.equals(label.getText()));
  }
}
