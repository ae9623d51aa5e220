package org.tthread.diagnostics;

import static java.util.stream.Collectors.joining;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Polygon;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.event.MouseEvent;
import java.util.List;
import javax.swing.JPanel;
import javax.swing.JToolTip;
import javax.swing.ToolTipManager;
import org.jspecify.annotations.Nullable;
import org.tthread.diagnostics.Snapshot.Link;

/**
 * A deadlock as a ring of boxes: even nodes are threads, and odd ones what they wait for. The ring
 * runs along a top row and back along a bottom row, so a cycle of any length fits by scrolling.
 */
@SuppressWarnings("serial")
final class CyclePicture extends JPanel {
  private static final Color INK = new Color(0x1f2933);
  private static final Color ARROW = new Color(0x52606d);
  private static final Style THREAD = new Style(new Color(0xe3effc), new Color(0x2f6fb7), 24);
  private static final Style VICTIM = new Style(new Color(0xfde5e3), new Color(0xc62828), 24);
  private static final Style AWAITED = new Style(new Color(0xfff6dd), new Color(0xb7862f), 0);

  private record Style(Color fill, Color edge, int rounding) {}

  private List<Link> links = List.of();

  CyclePicture() {
    setBackground(Color.WHITE); // The colours above need it, whatever the look and feel.
    ToolTipManager.sharedInstance().registerComponent(this);
    getAccessibleContext().setAccessibleName("Latest deadlock");
  }

  void setLinks(List<Link> newLinks) {
    if (!links.equals(newLinks)) {
      links = newLinks;
      getAccessibleContext()
          .setAccessibleDescription(
              links.stream()
                  .map(link -> name(link) + " waits for " + link.waitsFor())
                  .collect(joining("; ")));
      revalidate();
      repaint();
    }
  }

  @Override
  public Dimension getPreferredSize() {
    Dimension ring = ringSize();
    return new Dimension(ring.width + 2 * unit(), ring.height + 2 * unit());
  }

  @Override
  public @Nullable String getToolTipText(MouseEvent event) {
    for (int node = 0; node < 2 * links.size(); node++) {
      if (box(node).contains(event.getPoint())) {
        Link link = links.get(node / 2);
        return node % 2 == 0 ? name(link) : link.waitsFor();
      }
    }
    return null;
  }

  @Override
  public JToolTip createToolTip() {
    return RowTable.plain(super.createToolTip());
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    super.paintComponent(graphics);
    Graphics2D pen = (Graphics2D) graphics.create();
    try {
      pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      pen.setStroke(new BasicStroke(1.5f));
      if (links.isEmpty()) {
        pen.setColor(ARROW);
        centre(pen, "No deadlock has been found.", getWidth() / 2, getHeight() / 2);
      }
      for (int node = 0; node < 2 * links.size(); node++) {
        paintArrow(pen, node);
        paintBox(pen, node);
      }
    } finally {
      pen.dispose();
    }
  }

  private void paintBox(Graphics2D pen, int node) {
    Link link = links.get(node / 2);
    boolean thread = node % 2 == 0;
    Style style = !thread ? AWAITED : link.victim() ? VICTIM : THREAD;
    Rectangle box = box(node);
    pen.setColor(style.fill());
    pen.fillRoundRect(box.x, box.y, box.width, box.height, style.rounding(), style.rounding());
    pen.setColor(style.edge());
    pen.drawRoundRect(box.x, box.y, box.width, box.height, style.rounding(), style.rounding());

    int room = box.width - unit();
    int x = box.x + box.width / 2;
    int y = box.y + box.height / 2;
    pen.setFont(getFont());
    List<String> lines;
    if (thread) {
      String role = link.victim() ? "victim: got EDeadlock" : "thread #" + link.threadId();
      centre(pen, role, x, y + unit() / 2);
      pen.setFont(getFont().deriveFont(Font.BOLD));
      lines = List.of(name(link), "");
    } else {
      lines = wrap(link.waitsFor(), pen.getFontMetrics(), room);
    }
    pen.setColor(INK);
    y -= (lines.size() - 1) * unit() / 2;
    for (String line : lines) {
      centre(pen, shorten(line, pen.getFontMetrics(), room), x, y);
      y += unit();
    }
  }

  private void paintArrow(Graphics2D pen, int node) {
    Rectangle from = box(node);
    Rectangle to = box((node + 1) % (2 * links.size()));
    int right = Integer.signum(to.x - from.x);
    int down = Integer.signum(to.y - from.y);
    Point tail = edge(from, right, down);
    Point tip = edge(to, -right, -down);
    if (links.size() == 1) { // Both arrows join the same two boxes.
      tail.translate(down * 3 * unit(), 0);
      tip.translate(down * 3 * unit(), 0);
    }
    int length = unit() * 2 / 3;
    int half = length / 2;
    Point base = new Point(tip.x - right * length, tip.y - down * length);
    Polygon head = new Polygon();
    head.addPoint(tip.x, tip.y);
    head.addPoint(base.x + down * half, base.y + right * half);
    head.addPoint(base.x - down * half, base.y - right * half);
    pen.setColor(ARROW);
    pen.drawLine(tail.x, tail.y, base.x, base.y);
    pen.fill(head);

    pen.setFont(getFont());
    String label = node % 2 == 0 ? "waits for" : "held up by";
    int beside = down == 0 ? 0 : pen.getFontMetrics().stringWidth(label) / 2 + length;
    int above = down == 0 ? length : 0;
    centre(pen, label, (tail.x + tip.x) / 2 + beside, (tail.y + tip.y) / 2 - above);
  }

  /** Sizes are in lines of text, so that the picture grows with the font. */
  private int unit() {
    return getFontMetrics(getFont()).getHeight();
  }

  private Dimension ringSize() {
    return new Dimension(Math.max(0, 19 * links.size() - 6) * unit(), 10 * unit());
  }

  private Rectangle box(int node) {
    boolean top = node < links.size();
    int column = top ? node : 2 * links.size() - 1 - node;
    Dimension ring = ringSize();
    return new Rectangle(
        (getWidth() - ring.width) / 2 + 19 * column * unit(),
        (getHeight() - ring.height) / 2 + (top ? 0 : 7 * unit()),
        13 * unit(),
        3 * unit());
  }

  private static Point edge(Rectangle box, int right, int down) {
    return new Point(box.x + (1 + right) * box.width / 2, box.y + (1 + down) * box.height / 2);
  }

  private static String name(Link link) {
    return link.threadName().isEmpty() ? "#" + link.threadId() : link.threadName();
  }

  /** Breaks text that is too wide in two, at the last space that fits. */
  private static List<String> wrap(String text, FontMetrics metrics, int room) {
    int space = text.lastIndexOf(' ', fitting(text, metrics, room));
    return metrics.stringWidth(text) <= room || space < 0
        ? List.of(text)
        : List.of(text.substring(0, space), text.substring(space + 1));
  }

  private static String shorten(String text, FontMetrics metrics, int room) {
    return metrics.stringWidth(text) <= room
        ? text
        : text.substring(0, fitting(text, metrics, room - metrics.charWidth('…'))) + '…';
  }

  /** Returns the length of the longest prefix that fits. */
  private static int fitting(String text, FontMetrics metrics, int room) {
    int end = 0;
    while (end < text.length()) {
      int next = text.offsetByCodePoints(end, 1);
      if (metrics.stringWidth(text.substring(0, next)) > room) {
        break;
      }
      end = next;
    }
    return end;
  }

  private static void centre(Graphics2D pen, String text, int x, int y) {
    FontMetrics metrics = pen.getFontMetrics();
    int baseline = y + (metrics.getAscent() - metrics.getDescent()) / 2;
    pen.drawString(text, x - metrics.stringWidth(text) / 2, baseline);
  }
}
