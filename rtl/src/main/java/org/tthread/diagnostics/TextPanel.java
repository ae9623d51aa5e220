package org.tthread.diagnostics;

import java.awt.Font;
import java.awt.Insets;
import java.awt.Point;
import javax.swing.JScrollPane;
import javax.swing.JTextArea;
import javax.swing.text.DefaultCaret;

/** Read-only text that stays where the reader has scrolled it. */
@SuppressWarnings("serial")
final class TextPanel extends JScrollPane {
  private final JTextArea area = new JTextArea();

  TextPanel() {
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setTabSize(2);
    area.setMargin(new Insets(4, 6, 4, 6));
    area.setFont(new Font(Font.MONOSPACED, Font.PLAIN, area.getFont().getSize() - 1));
    if (area.getCaret() instanceof DefaultCaret caret) {
      caret.setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    }
    setViewportView(area);
  }

  void setText(String text) {
    if (!text.equals(area.getText())) { // Or the reader could never select and copy.
      area.setText(text);
    }
  }

  void scrollToTop() {
    getViewport().setViewPosition(new Point());
  }
}
