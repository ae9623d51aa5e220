package org.tthread.examples;

import com.formdev.flatlaf.FlatLightLaf;
import java.awt.Insets;
import javax.swing.UIManager;
import org.tthread.freeze.Commands;

/** What the examples' windows share. */
public final class Display {
  private Display() {}

  /** Tells whether a window can be opened. */
  public static boolean isAvailable() {
    return Commands.hasDisplay();
  }

  public static void setLookAndFeel() {
    FlatLightLaf.setup();
    UIManager.put("Table.cellMargins", new Insets(2, 8, 2, 8));
  }
}
