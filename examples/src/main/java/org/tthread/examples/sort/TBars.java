package org.tthread.examples.sort;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.swing.BorderFactory;
import javax.swing.JLabel;

/** Draws the values 1 to n under a caption. Only the main thread uses it, so it needs no lock. */
@SuppressWarnings("serial")
final class TBars extends JLabel {
  private static final Color IN_PLACE = new Color(0x2E7D32);
  private static final Color ASTRAY = new Color(0x8FB8E6);
  private static final int CAPTION_HEIGHT = 32;

  private final String title;
  private List<Integer> values = List.of();
  private int swaps;

  TBars(String title) {
    this.title = title;
    setOpaque(true);
    setBackground(Color.WHITE);
    setVerticalAlignment(TOP);
    setBorder(BorderFactory.createEmptyBorder(8, 8, 8, 8));
    setPreferredSize(new Dimension(280, 280));
  }

  void reset(List<Integer> values) {
    this.values = new ArrayList<>(values);
    swaps = 0;
    refresh();
  }

  void swap(int i, int j) {
    Collections.swap(values, i, j);
    swaps++;
    refresh();
  }

  private void refresh() {
    setText(title + ", swaps: " + swaps);
    repaint();
  }

  @Override
  protected void paintComponent(Graphics canvas) {
    super.paintComponent(canvas);
    int count = values.size();
    for (int i = 0; i < count; i++) {
      int height = values.get(i) * (getHeight() - CAPTION_HEIGHT) / count;
      canvas.setColor(values.get(i) == i + 1 ? IN_PLACE : ASTRAY);
      canvas.fillRect(i * getWidth() / count, getHeight() - height, getWidth() / count - 1, height);
    }
  }
}
