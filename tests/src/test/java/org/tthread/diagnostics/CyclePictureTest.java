package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.tests.support.Main.onEdt;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JToolTip;
import javax.swing.RepaintManager;
import javax.swing.ToolTipManager;
import org.junit.jupiter.api.Test;
import org.tthread.diagnostics.Snapshot.Link;

/** Reads the painted pixels. Places are in lines of text, so that any system's font will do. */
class CyclePictureTest {
  /** Large, so that every letter has pixels that are not blended with the background. */
  private static final Font PLAIN = new Font(Font.MONOSPACED, Font.PLAIN, 36);

  private static final Font BOLD = PLAIN.deriveFont(Font.BOLD);
  private static final Color INK = new Color(0x1f2933);
  private static final Color GREY = new Color(0x52606d);
  private static final Color BLUE = new Color(0x2f6fb7);
  private static final Color PALE_BLUE = new Color(0xe3effc);
  private static final Color RED = new Color(0xc62828);
  private static final Color PALE_RED = new Color(0xfde5e3);
  private static final Color PALE_YELLOW = new Color(0xfff6dd);
  private static final Link LOADER = new Link(7, "Loader", "orders", false);
  private static final Link SAVER = new Link(8, "Saver", "cache", true);

  private CyclePicture picture;
  private BufferedImage image;
  private FontMetrics metrics;
  private int line;

  /** Paints with a line to spare on each side, so that the ring begins two lines in. */
  private void paint(Link... links) {
    picture = new CyclePicture();
    picture.setFont(PLAIN);
    picture.setDoubleBuffered(false);
    picture.setLinks(List.of(links));
    metrics = picture.getFontMetrics(PLAIN);
    line = metrics.getHeight();
    Dimension size = picture.getPreferredSize();
    picture.setSize(
        (links.length == 0 ? 24 * line : size.width) + 2 * line, size.height + 2 * line);
    image = new BufferedImage(picture.getWidth(), picture.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    picture.paint(pen);
    pen.dispose();
  }

  private Rectangle box(int column, int row) {
    return new Rectangle((2 + 19 * column) * line, (2 + 7 * row) * line, 13 * line, 3 * line);
  }

  /** The point so many half lines below the middle of a box. */
  private Point middle(Rectangle box, int halfLines) {
    return new Point(box.x + box.width / 2, box.y + box.height / 2 + halfLines * line / 2);
  }

  private Color at(int x, int y) {
    return new Color(image.getRGB(x, y));
  }

  /** Whether the text is painted with its middle within two pixels of the point. */
  private boolean shows(String text, Font font, Color colour, Point middle) {
    FontMetrics sizes = picture.getFontMetrics(font);
    BufferedImage sample =
        new BufferedImage(
            sizes.stringWidth(text),
            sizes.getAscent() + sizes.getDescent(),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = sample.createGraphics();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setFont(font);
    pen.drawString(text, 0, sizes.getAscent());
    pen.dispose();
    List<Point> strokes = new ArrayList<>();
    for (int x = 0; x < sample.getWidth(); x++) {
      for (int y = 0; y < sample.getHeight(); y++) {
        if (sample.getRGB(x, y) == Color.WHITE.getRGB()) {
          strokes.add(
              new Point(
                  middle.x - sample.getWidth() / 2 + x, middle.y - sample.getHeight() / 2 + y));
        }
      }
    }
    assertThat(strokes).isNotEmpty();
    for (int shift = 0; shift < 25; shift++) {
      int dx = shift % 5 - 2;
      int dy = shift / 5 - 2;
      if (strokes.stream().allMatch(point -> at(point.x + dx, point.y + dy).equals(colour))) {
        return true;
      }
    }
    return false;
  }

  private void assertText(String text, Font font, Color colour, Point middle) {
    assertThat(shows(text, font, colour, middle)).as("%s is at %s", text, middle).isTrue();
  }

  private void assertBox(Rectangle box, Color fill, boolean rounded) {
    int right = box.x + box.width;
    int bottom = box.y + box.height;
    assertThat(List.of(at(box.x + 3, box.y + line / 2), at(right - line, bottom - 3)))
        .containsOnly(fill);
    assertThat(List.of(at(box.x - 3, box.y + line / 2), at(right - line, bottom + 3)))
        .containsOnly(Color.WHITE);
    assertThat(at(box.x + line, box.y).getGreen()).as("the outline").isLessThan(180);
    assertThat(at(box.x, box.y).equals(Color.WHITE)).as("a round corner").isEqualTo(rounded);
  }

  /** A straight arrow, whose label is above it or to its right. */
  private void assertArrow(Point tail, Point tip, String label) {
    int dx = Integer.signum(tip.x - tail.x);
    int dy = Integer.signum(tip.y - tail.y);
    for (int along = 3; along < tail.distance(tip) - 3; along++) {
      assertThat(at(tail.x + dx * along, tail.y + dy * along)).as("the shaft").isEqualTo(GREY);
    }
    int head = 2 * line / 3;
    for (int side : new int[] {-head / 5, head / 5}) {
      List<Color> beside = new ArrayList<>();
      for (int back : new int[] {4, head - 3, head + 3}) {
        beside.add(at(tip.x - dx * back + dy * side, tip.y - dy * back + dx * side));
      }
      assertThat(beside).as("the head").containsExactly(Color.WHITE, GREY, Color.WHITE);
    }
    Point middle = new Point((tail.x + tip.x) / 2, (tail.y + tip.y) / 2);
    if (dy == 0) {
      middle.translate(0, -head);
    } else {
      middle.translate(head + metrics.stringWidth(label) / 2, 0);
    }
    assertText(label, PLAIN, GREY, middle);
  }

  private Point halfLines(int x, int y) {
    return new Point(x * line / 2, y * line / 2);
  }

  /** How many letters fit on a line of a box. */
  private int room() {
    return 12 * line / metrics.charWidth('x');
  }

  @Test
  void saysSoIfThereIsNoDeadlock() {
    onEdt(
        () -> {
          paint();
          assertText("No deadlock has been found.", PLAIN, GREY, halfLines(26, 14));
          assertThat(at(0, 0)).isEqualTo(Color.WHITE);
          assertThat(picture.getPreferredSize()).isEqualTo(new Dimension(2 * line, 12 * line));
        });
  }

  @Test
  void threadsAndLocksAlternateClockwiseAndTheVictimIsRed() {
    onEdt(
        () -> {
          paint(LOADER, SAVER);
          assertThat(picture.getPreferredSize()).isEqualTo(new Dimension(34 * line, 12 * line));
          assertBox(box(0, 0), PALE_BLUE, true);
          assertText("Loader", BOLD, INK, middle(box(0, 0), -1));
          assertText("thread #7", PLAIN, BLUE, middle(box(0, 0), 1));
          assertBox(box(1, 0), PALE_YELLOW, false);
          assertText("orders", PLAIN, INK, middle(box(1, 0), 0));
          assertThat(shows("orders", BOLD, INK, middle(box(1, 0), 0))).isFalse();
          assertBox(box(1, 1), PALE_RED, true);
          assertText("Saver", BOLD, INK, middle(box(1, 1), -1));
          assertText("victim: got EDeadlock", PLAIN, RED, middle(box(1, 1), 1));
          assertBox(box(0, 1), PALE_YELLOW, false);
          assertText("cache", PLAIN, INK, middle(box(0, 1), 0));
        });
  }

  @Test
  void arrowsLeadRoundTheRing() {
    onEdt(
        () -> {
          paint(LOADER, SAVER);
          assertArrow(halfLines(30, 7), halfLines(42, 7), "waits for");
          assertArrow(halfLines(55, 10), halfLines(55, 18), "held up by");
          assertArrow(halfLines(42, 21), halfLines(30, 21), "waits for");
          assertArrow(halfLines(17, 18), halfLines(17, 10), "held up by");
          assertThat(shows("waits for", BOLD, GREY, new Point(18 * line, 17 * line / 6))).isFalse();
        });
  }

  @Test
  void aThreadThatWaitsForItselfHasTwoArrowsSideBySide() {
    onEdt(
        () -> {
          paint(LOADER);
          assertArrow(halfLines(23, 10), halfLines(23, 18), "waits for");
          assertArrow(halfLines(11, 18), halfLines(11, 10), "held up by");
        });
  }

  @Test
  void aLongLockNameIsBrokenAtTheLastSpaceThatFits() {
    onEdt(
        () -> {
          paint(LOADER);
          String first = "a " + "x".repeat(room() - 2);
          String fitting = "b " + "y".repeat(room() - 2);
          paint(new Link(1, "A", first + " on two", false), new Link(2, "B", fitting, false));
          assertText(first, PLAIN, INK, middle(box(1, 0), -1));
          assertText("on two", PLAIN, INK, middle(box(1, 0), 1));
          assertText(fitting, PLAIN, INK, middle(box(0, 1), 0));
        });
  }

  @Test
  void whatCannotBeBrokenEndsInAnEllipsis() {
    onEdt(
        () -> {
          paint(LOADER);
          paint(new Link(1, "A", "x".repeat(room() + 1), false));
          assertText("x".repeat(room() - 1) + '…', PLAIN, INK, middle(box(0, 1), 0));
        });
  }

  @Test
  void eachBoxHasItsWholeTextAsAPlainToolTip() {
    onEdt(
        () -> {
          paint(LOADER, new Link(9, "", "a future", false), SAVER);
          assertThat(picture.getMouseListeners()).contains(ToolTipManager.sharedInstance());
          assertThat(List.of(box(0, 0), box(1, 0), box(2, 0), box(2, 1), box(1, 1), box(0, 1)))
              .extracting(box -> Widgets.tipAt(picture, middle(box, 0)))
              .containsExactly("Loader", "orders", "#9", "a future", "Saver", "cache");
          assertThat(Widgets.tipAt(picture, halfLines(36, 14))).isNull();
          JToolTip tip = picture.createToolTip();
          tip.setTipText("<html><b>name");
          assertThat(Widgets.rendersHtml(tip)).isFalse();
        });
  }

  @Test
  void aScreenReaderIsToldTheCycle() {
    onEdt(
        () -> {
          CyclePicture told = new CyclePicture();
          told.setLinks(List.of(LOADER, new Link(9, "", "a future", false)));
          assertThat(told.getAccessibleContext().getAccessibleName()).isEqualTo("Latest deadlock");
          assertThat(told.getAccessibleContext().getAccessibleDescription())
              .isEqualTo("Loader waits for orders; #9 waits for a future");
        });
  }

  @Test
  void onlyAnotherCycleIsLaidOutAndPaintedAgain() {
    onEdt(
        () -> {
          CyclePicture shown = new CyclePicture();
          List<String> requests = new ArrayList<>();
          RepaintManager usual = RepaintManager.currentManager(shown);
          RepaintManager.setCurrentManager(
              new RepaintManager() {
                @Override
                public synchronized void addInvalidComponent(JComponent component) {
                  requests.add("layout");
                }

                @Override
                public void addDirtyRegion(JComponent component, int x, int y, int w, int h) {
                  requests.add("paint");
                }
              });
          try {
            new JPanel().add(shown);
            requests.clear();
            shown.setLinks(List.of(LOADER));
            shown.setLinks(List.of(LOADER));
          } finally {
            RepaintManager.setCurrentManager(usual);
          }
          assertThat(requests).containsExactly("layout", "paint");
        });
  }
}
