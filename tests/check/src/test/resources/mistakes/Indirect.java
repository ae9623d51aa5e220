import java.util.Comparator;
import java.util.List;
import javax.swing.DefaultListModel;
import javax.swing.JLabel;
import javax.swing.JList;
import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.kernel.LockedBy;
import org.tthread.syncobjs.TCriticalSection;
import org.tthread.threading.TTask;

/** Pairs of a right and a wrong program that differ in a getter, an argument or a hand-over. */
class Indirect {
  final TCriticalSection section = new TCriticalSection();
  final JLabel label = new JLabel();

  @LockedBy("section")
  int count;

  TCriticalSection section() {
    return section;
  }

  void throughAGetter() {
    section().enter();
    try {
      count++;
    } finally {
      section.leave();
    }
    count++; // expect: guarded
  }

  void inAnAnonymousClass(List<String> names) {
    try (var held = section.guard()) {
      names.sort(
          new Comparator<String>() {
            public int compare(String a, String b) {
              return count;
            }
          });
      TTask.run(
          new Runnable() {
            public void run() {
              count++; // expect: guarded
            }
          });
    }
  }

  void withACapturedModel(JList<String> list) {
    var unshown = new DefaultListModel<String>();
    TTask.run(
        () -> {
          unshown.addElement("a");
          TThread.queue(null, () -> list.setModel(unshown));
        });
    var shown = new DefaultListModel<String>();
    list.setModel(shown);
    TTask.run(() -> shown.addElement("a")); // expect: swing
  }

  void withLiterals() {
    TTask.run(() -> load(false, null, true));
    TTask.run(() -> save(true));
  }

  void load(boolean show, JLabel status, boolean quiet) {
    if (show && label != null) {
      label.setText("Loaded");
    }
    if (status != null) {
      status.setText("Loaded");
    }
    if (quiet) {
      return;
    }
    label.setVisible(true);
  }

  void save(boolean show) {
    if (show) {
      label.setText("Saved"); // expect: swing
    }
  }

  void onTheMainThreadOnly(Runnable show) {
    try (var held = section.guard()) {
      if (Classes.isMainThread()) {
        TThread.synchronize(null, show);
      }
    }
  }
}
