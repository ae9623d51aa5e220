package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.tests.support.Main.onEdt;

import java.awt.Point;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JLabel;
import javax.swing.JScrollPane;
import javax.swing.JToolTip;
import javax.swing.SwingConstants;
import org.junit.jupiter.api.Test;
import org.tthread.diagnostics.RowTable.Column;

class RowTableTest {
  private record Row(String name, Integer count) {}

  private static RowTable<Row> table(Row... rows) {
    RowTable<Row> table =
        new RowTable<>(
            "Stock",
            Row::name,
            List.of(Column.text("Name", 200, Row::name), Column.number("Count", Row::count)));
    table.setRows(List.of(rows));
    return table;
  }

  private static JLabel cell(RowTable<Row> table, int row, int column) {
    return (JLabel) table.prepareRenderer(table.getCellRenderer(row, column), row, column);
  }

  @Test
  void showsPlainTextOnTheLeftAndNumbersOnTheRight() {
    onEdt(
        () -> {
          RowTable<Row> table = table(new Row("<html><b>a", 3), new Row("b", null));
          assertThat(table.getAccessibleContext().getAccessibleName()).isEqualTo("Stock");
          assertThat(cell(table, 0, 0).getText()).isEqualTo("<html><b>a");
          assertThat(Widgets.rendersHtml(cell(table, 0, 0))).isFalse();
          assertThat(cell(table, 0, 0).getHorizontalAlignment()).isEqualTo(SwingConstants.LEADING);
          assertThat(cell(table, 0, 1).getText()).isEqualTo("3");
          assertThat(cell(table, 0, 1).getHorizontalAlignment()).isEqualTo(SwingConstants.TRAILING);
          assertThat(cell(table, 1, 1).getText()).isEmpty();
          assertThat(table.getPreferredSize().width).isEqualTo(290);
          JScrollPane pane = new JScrollPane(table);
          Widgets.layOut(pane, 400, 300);
          assertThat(table.getHeight()).isEqualTo(pane.getViewport().getHeight());
        });
  }

  @Test
  void aCellWithTextHasItAsAPlainToolTip() {
    onEdt(
        () -> {
          RowTable<Row> table = table(new Row("a", 3), new Row("b", null));
          Widgets.layOut(table, 290, 300);
          int second = table.getRowHeight() + 1;
          assertThat(Widgets.tipAt(table, new Point(1, 1))).isEqualTo("a");
          assertThat(Widgets.tipAt(table, new Point(280, 1))).isEqualTo("3");
          assertThat(Widgets.tipAt(table, new Point(280, second))).isNull();
          assertThat(Widgets.tipAt(table, new Point(1, 299))).isNull();
          assertThat(Widgets.tipAt(table, new Point(400, 1))).isNull();
          JToolTip tip = table.createToolTip();
          tip.setTipText("<html><b>a");
          assertThat(Widgets.rendersHtml(tip)).isFalse();
        });
  }

  @Test
  void theSelectionFollowsItsRowUntilThatIsGone() {
    onEdt(
        () -> {
          RowTable<Row> table = table(new Row("a", 1), new Row("b", 1));
          List<Row> heard = new ArrayList<>();
          table.onSelection(() -> heard.add(table.selection()));
          assertThat(table.selection()).isNull();
          table.setRowSelectionInterval(0, 0);
          table.setRows(List.of(new Row("c", 2), new Row("b", 2), new Row("a", 2)));
          assertThat(table.selection()).isEqualTo(new Row("a", 2));
          table.setRows(List.of(new Row("c", 3), new Row("b", 3), new Row("d", 3)));
          assertThat(table.selection()).isNull();
          assertThat(heard).as("a refresh is not the user").containsExactly(new Row("a", 1));
          table.setRowSelectionInterval(0, 2);
          assertThat(table.getSelectedRows()).containsExactly(2);
        });
  }

  @Test
  void amongNamesakesTheSelectionKeepsItsRankOrTakesTheLast() {
    onEdt(
        () -> {
          RowTable<Row> table = table(new Row("a", 1), new Row("a", 2), new Row("a", 3));
          table.setRowSelectionInterval(1, 1);
          table.setRows(
              List.of(new Row("b", 0), new Row("a", 4), new Row("a", 5), new Row("a", 6)));
          assertThat(table.selection()).isEqualTo(new Row("a", 5));
          table.setRows(List.of(new Row("a", 7), new Row("b", 0)));
          assertThat(table.selection()).isEqualTo(new Row("a", 7));
        });
  }
}
