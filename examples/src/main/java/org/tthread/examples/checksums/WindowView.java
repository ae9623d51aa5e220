package org.tthread.examples.checksums;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JScrollPane;
import javax.swing.JTextField;
import javax.swing.Timer;
import javax.swing.filechooser.FileView;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.TThread;
import org.tthread.examples.Display;
import org.tthread.forms.WindowThreads;

/** Shows scans in a window. All of this runs on the main thread, Swing's event dispatch thread. */
final class WindowView implements View {
  private final JFrame frame = new JFrame("Checksums");
  private final JTextField location = new JTextField();
  private final JButton choose = new JButton("Choose folder…");
  private final JButton cancel = new JButton("Cancel");
  private final JProgressBar progress = new JProgressBar();
  private final JLabel status = new JLabel();
  private final ResultTable table = new ResultTable();
  // Workers wait for this thread, so painting after every file would hold them up.
  private final Timer refresher = new Timer(100, event -> refresh());
  private Folder folder;
  private int rowsWhenListed;
  private Tally tally = new Tally();

  static void open(Folder folder) {
    Display.setLookAndFeel();
    WindowView window = new WindowView(folder);
    window.start();
    window.frame.setVisible(true);
  }

  private WindowView(Folder folder) {
    this.folder = folder;
    choose.addActionListener(event -> chooseFolder());
    cancel.addActionListener(event -> WindowThreads.of(frame).terminate());
    // TThreads are daemons, so the JVM ends with its last window.
    frame.setDefaultCloseOperation(JFrame.DISPOSE_ON_CLOSE);
    layOut();
  }

  private void start() {
    tally = new Tally();
    table.clear();
    location.setText(folder.root().toString());
    status.setText("Listing files…");
    progress.setValue(0);
    progress.setStringPainted(false);
    setRunning(true);
    // Closing the window stops the scan, and waits for it.
    Scan scan = WindowThreads.of(frame).add(new Scan(folder.root(), this));
    scan.setOnTerminate(this::ended);
    scan.start();
  }

  @Override
  public void listed(int files) {
    progress.setIndeterminate(false);
    progress.setMaximum(files);
    rowsWhenListed = table.size();
    progress.setStringPainted(true);
    refresh();
    refresher.start();
  }

  @Override
  public void hashed(Checksum checksum) {
    Path first = checksum.duplicateOf();
    String note = first == null ? "" : "Same as " + nameOf(first);
    table.add(nameOf(checksum.file()), checksum.size(), checksum.hash(), note);
    tally.add(checksum);
  }

  @Override
  public void failed(Path path, String reason) {
    table.add(nameOf(path), null, "", reason);
    tally.addFailure();
  }

  private void ended(TThread thread) {
    refresher.stop();
    refresh();
    setRunning(false);
    if (thread.getFatalException() != null) {
      status.setText("Failed: " + thread.getFatalException());
    } else {
      status.setText((thread.isTerminated() ? "Cancelled: " : "Done: ") + tally);
    }
  }

  private void refresh() {
    table.showNewRows();
    progress.setValue(table.size() - rowsWhenListed);
    progress.setString(
        String.format(Locale.ROOT, "%,d of %,d", progress.getValue(), progress.getMaximum()));
    status.setText(tally.toString());
  }

  private void setRunning(boolean running) {
    choose.setEnabled(!running);
    cancel.setEnabled(running);
    progress.setIndeterminate(running);
  }

  private String nameOf(Path path) {
    return path.equals(folder.root()) ? "." : folder.root().relativize(path).toString();
  }

  private void chooseFolder() {
    JFileChooser chooser = new JFileChooser(folder.root().toFile());
    chooser.setFileSelectionMode(JFileChooser.DIRECTORIES_ONLY);
    chooser.setFileView(
        new FileView() {
          @Override
          public @Nullable String getName(File file) {
            // A space in front keeps Swing from rendering the name as HTML.
            return file.getName().startsWith("<") ? " " + file.getName() : null;
          }
        });
    if (chooser.showOpenDialog(frame) == JFileChooser.APPROVE_OPTION) {
      String name = chooser.getSelectedFile().getPath();
      try {
        folder = Folder.open(name);
        start();
      } catch (IOException e) {
        status.setText("Cannot open " + name + ": " + Folder.reason(e));
      }
    }
  }

  private void layOut() {
    location.setEditable(false);
    location.setFocusable(false);
    progress.setPreferredSize(new Dimension(200, 0));
    JPanel content = new JPanel(new BorderLayout(8, 8));
    content.setBorder(BorderFactory.createEmptyBorder(12, 12, 12, 12));
    content.add(row(location, choose), BorderLayout.NORTH);
    content.add(new JScrollPane(table.component), BorderLayout.CENTER);
    content.add(row(status, row(progress, cancel)), BorderLayout.SOUTH);
    frame.setContentPane(content);
    frame.pack();
    frame.setLocationRelativeTo(null);
  }

  private static JPanel row(JComponent wide, JComponent right) {
    JPanel row = new JPanel(new BorderLayout(8, 0));
    row.add(wide, BorderLayout.CENTER);
    row.add(right, BorderLayout.EAST);
    return row;
  }
}
