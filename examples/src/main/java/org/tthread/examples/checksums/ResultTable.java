package org.tthread.examples.checksums;

import java.awt.Dimension;
import java.awt.Font;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.swing.JTable;
import javax.swing.SwingConstants;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.DefaultTableModel;
import javax.swing.table.TableColumn;
import org.jspecify.annotations.Nullable;

/** The window's table. Plain Swing: there is nothing about threads here. */
final class ResultTable {
  private static final String[] COLUMNS = {"File", "Bytes", "SHA-256", "Note"};
  private static final int BYTES = 1;
  private static final int HASH = 2;
  private static final int[] WIDTHS = {360, 90, 190, 360};

  private final DefaultTableModel rows =
      new DefaultTableModel(COLUMNS, 0) {
        @Override
        public Class<?> getColumnClass(int column) {
          return column == BYTES ? Long.class : String.class;
        }

        @Override
        public boolean isCellEditable(int row, int column) {
          return false;
        }
      };

  private final List<Object[]> newRows = new ArrayList<>();

  final JTable component = new JTable(rows);

  ResultTable() {
    component.setAutoCreateRowSorter(true);
    component.setPreferredScrollableViewportSize(new Dimension(1000, 440));
    for (int i = 0; i < COLUMNS.length; i++) {
      TableColumn column = component.getColumnModel().getColumn(i);
      column.setPreferredWidth(WIDTHS[i]);
      column.setCellRenderer(renderer(i));
    }
  }

  void add(String file, @Nullable Long size, String hash, String note) {
    newRows.add(new Object[] {file, size, hash, note});
  }

  void showNewRows() {
    newRows.forEach(rows::addRow);
    newRows.clear();
  }

  int size() {
    return rows.getRowCount() + newRows.size();
  }

  void clear() {
    rows.setRowCount(0);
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
}
