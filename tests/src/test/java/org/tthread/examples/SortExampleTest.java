package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import javax.swing.JButton;
import javax.swing.JLabel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.tthread.diagnostics.Freezes;
import org.tthread.junit.ChecksExtension;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Main;

@ExtendWith(ChecksExtension.class)
class SortExampleTest {
  @Test
  void endsSortedAndClosingInMidRunEndsTheJvm() {
    Jvm.assumeDisplay();
    Jvm.Result result = Jvm.run(Ui.driver(SortThenClose.class));
    assertThat(result.successOutput()).isEmpty();
    assertThat(result.err()).doesNotContain("org.tthread");
  }

  @Test
  void needsADisplay() {
    Jvm.Result result = Jvm.run(Ui.headless("sort"));
    assertThat(result.exitCode()).isOne();
    assertThat(result.out()).isEmpty();
    assertThat(result.err().lines())
        .containsExactly("sort: there is no display; 'producer' is an example for the console");
  }

  static final class SortThenClose {
    public static void main(String[] arguments) {
      // A report fails the test, which expects no output. The limit allows for a busy machine, and
      // Swing's own start, which can take seconds there, is not the example's to answer for.
      System.setProperty("tthread.freeze.warningMs", "-1");
      Ui.launch("sort");
      Freezes.watch(Duration.ofSeconds(5), System.out::println);
      Ui.await("all three have ended", JButton.class, JButton::isEnabled);
      Main.onEdt(
          () -> {
            assertThat(charts())
                .hasSize(3)
                .allSatisfy(heights -> assertThat(heights).hasSize(40).isSorted());

            // Within one event no sorter can get past its first synchronize.
            JButton again = Ui.find(JButton.class);
            again.doClick();
            assertThat(again.isEnabled()).isFalse();
            Ui.close();
          });
      Ui.await("every OnTerminate has run", JButton.class, JButton::isEnabled);
      Main.onEdt(
          () -> {
            assertThat(charts().get(0)).isNotEqualTo(charts().get(0).stream().sorted().toList());
          });
    }

    private static List<List<Integer>> charts() {
      return Ui.all(JLabel.class)
          .filter(label -> String.valueOf(label.getText()).contains("swaps"))
          .map(SortThenClose::barHeights)
          .toList();
    }

    /** Measures the bars as they are painted, from left to right. */
    private static List<Integer> barHeights(JLabel chart) {
      var image =
          new BufferedImage(chart.getWidth(), chart.getHeight(), BufferedImage.TYPE_INT_RGB);
      chart.paint(image.getGraphics());
      return IntStream.range(0, image.getWidth())
          .mapToObj(x -> heightAt(image, x))
          .filter(height -> height > 0)
          .distinct()
          .toList();
    }

    private static int heightAt(BufferedImage image, int x) {
      int height = 0;
      while (image.getRGB(x, image.getHeight() - 1 - height) != Color.WHITE.getRGB()) {
        height++;
      }
      return height;
    }
  }
}
