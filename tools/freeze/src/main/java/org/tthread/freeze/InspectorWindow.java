package org.tthread.freeze;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import javax.swing.BorderFactory;
import javax.swing.JFrame;
import javax.swing.JLabel;
import org.tthread.classes.TThread;
import org.tthread.diagnostics.InspectorPanel;
import org.tthread.diagnostics.Snapshot;

/** Shows a target live. Only the poller talks to it, so a silent target cannot freeze this one. */
final class InspectorWindow {
  /** Each snapshot stops the target for as long as a thread dump takes. */
  private static final long PERIOD_MS = 500;

  private final InspectorPanel panel = new InspectorPanel();
  private final JLabel status = new JLabel("Connecting…");

  private InspectorWindow() {}

  /** Opens the window, on the main thread. */
  static void open(Target target) {

    new InspectorWindow().watch(target);
  }

  private void watch(Target target) {
    TThread poller = new Poller(target);
    JFrame frame = new JFrame("TThread inspector: process " + target.process().pid());
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    frame.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosed(WindowEvent event) {
            poller.terminate();
          }
        });
    status.setBorder(BorderFactory.createEmptyBorder(0, 12, 8, 12));
    frame.add(panel);
    frame.add(status, BorderLayout.SOUTH);
    frame.pack();
    frame.setLocationRelativeTo(null);
    frame.setVisible(true);
    poller.start();
  }

  private void show(Snapshot snapshot, String freeze) {
    panel.setSnapshot(snapshot);
    panel.setFreeze(freeze);
    status.setForeground(panel.getForeground());
    status.setText("Updated at %tT".formatted(LocalTime.now(ZoneId.systemDefault())));
  }

  private void show(IOException failure) {
    status.setForeground(new Color(0xc62828));
    status.setText("No longer live: " + failure.getMessage());
  }

  private final class Poller extends TThread {
    private final Target target;

    Poller(Target target) {
      this.target = target;
    }

    @Override
    protected void execute() {
      try (target) {
        while (!isTerminated() && poll()) {
          sleep(PERIOD_MS);
        }
      }
    }

    /** Returns whether to go on. An ending JVM drops its connections while it is still alive. */
    private boolean poll() {
      boolean alive = target.process().isAlive();
      try {
        String freeze = target.freeze(); // First, since it takes half a second if there is one.
        Snapshot snapshot = target.snapshot();
        synchronize(() -> show(snapshot, freeze));
      } catch (IOException e) {
        synchronize(() -> show(e));
      }
      return alive;
    }
  }
}
