package org.tthread.examples.sort;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JPanel;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;
import org.tthread.examples.sort.TSorter.Algorithm;
import org.tthread.forms.WindowThreads;

/** Races three threads over the same shuffled values. */
public final class SortWindow {
  private static final int COUNT = 40;

  private final Map<Algorithm, TBars> charts = new EnumMap<>(Algorithm.class);
  private final JFrame frame = new JFrame("Three sorting threads");
  private final JButton again = new JButton("Shuffle and sort");
  private int running;

  private SortWindow() {}

  public static void run() {
    if (!Display.isAvailable()) {
      System.err.println("sort: there is no display; 'producer' is an example for the console");
      System.exit(1);
    }
    TThread.queue(
        null,
        () -> {
          Display.setLookAndFeel();
          new SortWindow().open();
        });
  }

  private void start() {
    again.setEnabled(false);
    List<Integer> values = new ArrayList<>(IntStream.rangeClosed(1, COUNT).boxed().toList());
    Collections.shuffle(values);
    charts.forEach(
        (algorithm, bars) -> {
          bars.reset(values);
          TSorter sorter = TThread.create(() -> new TSorter(algorithm, values, bars));
          sorter.setOnTerminate(sender -> sorterDone());
          WindowThreads.of(frame).add(sorter); // In place of the form's destructor.
          running++;
          sorter.start();
        });
  }

  private void sorterDone() {
    running--;
    again.setEnabled(running == 0);
  }

  private void open() {
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    again.addActionListener(event -> start());
    frame.setContentPane(layOut());
    frame.pack();
    frame.setLocationRelativeTo(null);
    frame.setVisible(true);
    start();
  }

  private JPanel layOut() {
    JPanel row = new JPanel(new GridLayout(1, 0, 12, 0));
    for (Algorithm algorithm : Algorithm.values()) {
      TBars bars = new TBars(algorithm.title);
      charts.put(algorithm, bars);
      row.add(bars);
    }
    JPanel bottom = new JPanel(new BorderLayout());
    bottom.add(again, BorderLayout.EAST);
    JPanel content = new JPanel(new BorderLayout(0, 12));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.add(row);
    content.add(bottom, BorderLayout.SOUTH);
    return content;
  }
}
