package org.tthread.examples;

import com.formdev.flatlaf.FlatLightLaf;
import java.awt.AWTError;
import java.awt.GraphicsEnvironment;
import java.awt.Insets;
import javax.swing.UIManager;

/** What the examples' windows share. */
public final class Display {
  private Display() {}

  /** Tells whether a window can be opened. If not, AWT may not even have an event thread. */
  public static boolean isAvailable() {
    try {
      return !GraphicsEnvironment.getLocalGraphicsEnvironment().isHeadlessInstance();
    } catch (AWTError | LinkageError e) {
      return false;
    }
  }

  public static void setLookAndFeel() {
    FlatLightLaf.setup();
    UIManager.put("Table.cellMargins", new Insets(2, 8, 2, 8));
  }
}
