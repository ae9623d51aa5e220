package org.tthread.diagnostics;

import java.awt.event.MouseEvent;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JTable;
import javax.swing.JToolTip;
import javax.swing.ListSelectionModel;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableColumn;
import org.jspecify.annotations.Nullable;

/**
 * A table of plain text, whose selection follows its row from one list of rows to the next.
 *
 * @param <R> the type of a row
 */
@SuppressWarnings("serial")
final class RowTable<R> extends JTable {
  /** A null value is an empty cell. */
  record Column<R>(String title, int width, int alignment, Function<R, @Nullable Object> value) {
    static <R> Column<R> text(String title, int width, Function<R, @Nullable Object> value) {
      return new Column<>(title, width, SwingConstants.LEADING, value);
    }

    static <R> Column<R> number(String title, Function<R, @Nullable Object> value) {
      return new Column<>(title, 90, SwingConstants.TRAILING, value);
    }
  }

  private final Function<R, Object> key;
  private final List<Column<R>> columns;
  private final Model model = new Model();
  private List<R> rows = List.of();
  private boolean refreshing;

  RowTable(String name, Function<R, Object> key, List<Column<R>> columns) {
    this.key = key;
    this.columns = columns;
    setName(name);
    getAccessibleContext().setAccessibleName(name);
    setModel(model);
    setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    setFillsViewportHeight(true);
    for (int i = 0; i < columns.size(); i++) {
      DefaultTableCellRenderer renderer = plain(new DefaultTableCellRenderer());
      renderer.setHorizontalAlignment(columns.get(i).alignment());
      TableColumn column = getColumnModel().getColumn(i);
      column.setCellRenderer(renderer);
      column.setPreferredWidth(columns.get(i).width());
    }
  }

  /** Keeps Swing from rendering text that starts with an HTML tag, which could fetch images. */
  static <C extends JComponent> C plain(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  /** Runs the listener when the user, rather than a refresh, changes the selection. */
  void onSelection(Runnable listener) {
    getSelectionModel()
        .addListSelectionListener(
            event -> {
              if (!refreshing) {
                listener.run();
              }
            });
  }

  @Nullable R selection() {
    return getSelectedRow() < 0 ? null : rows.get(getSelectedRow());
  }

  void setRows(List<R> newRows) {
    R selected = selection();
    // Keys may repeat, as the names of locks do: then the selection keeps its rank among them.
    int rank = selected == null ? 0 : rowsLike(selected).indexOf(getSelectedRow());
    refreshing = true;
    try {
      rows = newRows;
      model.fireTableDataChanged();
      List<Integer> matches = selected == null ? List.of() : rowsLike(selected);
      if (!matches.isEmpty()) {
        int row = matches.get(Math.min(rank, matches.size() - 1));
        setRowSelectionInterval(row, row);
      }
    } finally {
      refreshing = false;
    }
  }

  private List<Integer> rowsLike(R row) {
    Object wanted = key.apply(row);
    return IntStream.range(0, rows.size())
        .filter(index -> key.apply(rows.get(index)).equals(wanted))
        .boxed()
        .toList();
  }

  @Override
  public @Nullable String getToolTipText(MouseEvent event) {
    int row = rowAtPoint(event.getPoint());
    int column = columnAtPoint(event.getPoint());
    String text = row < 0 || column < 0 ? "" : getValueAt(row, column).toString();
    return text.isEmpty() ? null : text;
  }

  @Override
  public JToolTip createToolTip() {
    return plain(super.createToolTip());
  }

  private final class Model extends AbstractTableModel {
    @Override
    public int getRowCount() {
      return rows.size();
    }

    @Override
    public int getColumnCount() {
      return columns.size();
    }

    @Override
    public String getColumnName(int column) {
      return columns.get(column).title();
    }

    @Override
    public Object getValueAt(int row, int column) {
      Object value = columns.get(column).value().apply(rows.get(row));
      return value == null ? "" : value;
    }
  }
}
