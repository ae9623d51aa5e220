package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.tests.support.Main.onEdt;

import java.awt.Font;
import javax.swing.JTextArea;
import org.junit.jupiter.api.Test;

class TextPanelTest {
  private static JTextArea area(TextPanel panel) {
    return (JTextArea) panel.getViewport().getView();
  }

  @Test
  void showsAStackReadOnlyInColumnsAndWrapsAtWords() {
    onEdt(
        () -> {
          JTextArea area = area(new TextPanel());
          assertThat(area.isEditable()).isFalse();
          assertThat(area.getLineWrap()).isTrue();
          assertThat(area.getWrapStyleWord()).isTrue();
          assertThat(area.getTabSize()).isEqualTo(2);
          assertThat(area.getInsets().left).isPositive();
          assertThat(area.getFont().getFamily()).isEqualTo(Font.MONOSPACED);
          assertThat(area.getFont().getSize()).isLessThan(new JTextArea().getFont().getSize());
        });
  }

  @Test
  void theSameTextKeepsTheSelectionAndNewTextDoesNotPullTheCaretToItsEnd() {
    onEdt(
        () -> {
          TextPanel panel = new TextPanel();
          panel.setText("one two three");
          assertThat(area(panel).getCaretPosition()).isZero();
          area(panel).select(4, 7);
          panel.setText("one two three");
          assertThat(area(panel).getSelectedText()).isEqualTo("two");
        });
  }
}
