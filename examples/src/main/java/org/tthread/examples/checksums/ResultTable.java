package org.tthread.examples.checksums;

import java.awt.Dimension;
import java.awt.Font;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.swing.JLabel;
import javax.swing.JTable;
import javax.swing.JToolTip;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.TableColumn;
import javax.swing.table.TableRowSorter;
import org.jspecify.annotations.Nullable;

/** The window's table. Plain Swing: there is nothing about threads here. */
final class ResultTable {
  private static final String[] COLUMNS = {"File", "Bytes", "SHA-256", "Note"};
  private static final int BYTES = 1;
  private static final int HASH = 2;
  private static final int[] WIDTHS = {360, 90, 190, 360};

  private final List<Object[]> rows = new ArrayList<>();
  private final Model model = new Model();
  private int shown;

  final JTable component = new TableWithTips(model);

  ResultTable() {
    TableRowSorter<Model> sorter = new TableRowSorter<>(model);
    component.setRowSorter(sorter);
    component.setPreferredScrollableViewportSize(new Dimension(1000, 440));
    for (int i = 0; i < COLUMNS.length; i++) {
      TableColumn column = component.getColumnModel().getColumn(i);
      column.setPreferredWidth(WIDTHS[i]);
      column.setCellRenderer(renderer(i));
      if (i != BYTES) {
        // The default, a Collator, freezes the window for seconds on a large table.
        sorter.setComparator(i, String.CASE_INSENSITIVE_ORDER);
      }
    }
  }

  void add(String file, @Nullable Long size, String hash, String note) {
    rows.add(new Object[] {file, size, hash, note});
  }

  /** One event for them all, since a sorted table does work on every row for each event. */
  void showNewRows() {
    int first = shown;
    shown = rows.size();
    if (shown > first) {
      model.fireTableRowsInserted(first, shown - 1);
    }
  }

  int size() {
    return rows.size();
  }

  void clear() {
    rows.clear();
    shown = 0;
    model.fireTableDataChanged();
  }

  private DefaultTableCellRenderer renderer(int column) {
    Font monospaced = new Font(Font.MONOSPACED, Font.PLAIN, component.getFont().getSize());
    DefaultTableCellRenderer renderer =
        new DefaultTableCellRenderer() {
          @Override
          protected void setValue(@Nullable Object value) {
            super.setValue(value instanceof Long n ? String.format(Locale.ROOT, "%,d", n) : value);
            if (column == HASH) {
              setFont(monospaced);
            }
          }
        };
    renderer.putClientProperty("html.disable", true); // A file's name may start with <html>.
    renderer.setHorizontalAlignment(column == BYTES ? SwingConstants.RIGHT : SwingConstants.LEFT);
    return renderer;
  }

  @SuppressWarnings("serial")
  private final class Model extends AbstractTableModel {
    @Override
    public int getRowCount() {
      return shown;
    }

    @Override
    public int getColumnCount() {
      return COLUMNS.length;
    }

    @Override
    public String getColumnName(int column) {
      return COLUMNS[column];
    }

    @Override
    public Class<?> getColumnClass(int column) {
      return column == BYTES ? Long.class : String.class;
    }

    @Override
    public @Nullable Object getValueAt(int row, int column) {
      return rows.get(row)[column];
    }
  }

  /** Shows the whole text of a cell that is cut off. */
  @SuppressWarnings("serial")
  private static final class TableWithTips extends JTable {
    TableWithTips(Model model) {
      super(model);
    }

    @Override
    public @Nullable String getToolTipText(MouseEvent event) {
      int row = rowAtPoint(event.getPoint());
      int column = columnAtPoint(event.getPoint());
      if (row < 0 || column < 0) {
        return null;
      }
      JLabel cell = (JLabel) prepareRenderer(getCellRenderer(row, column), row, column);
      boolean cutOff = cell.getPreferredSize().width > getCellRect(row, column, false).width;
      return cutOff ? cell.getText() : null;
    }

    @Override
    public JToolTip createToolTip() {
      JToolTip tip = super.createToolTip();
      tip.putClientProperty("html.disable", true);
      return tip;
    }
  }
}
