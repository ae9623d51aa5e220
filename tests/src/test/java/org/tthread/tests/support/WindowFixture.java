package org.tthread.tests.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.awt.AWTException;
import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.GraphicsEnvironment;
import java.awt.Point;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.event.InputEvent;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.JFrame;
import javax.swing.JPanel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.forms.Application;

/** For tests with real windows, clicks and keys. They are skipped where there is no display. */
@Tag("display")
public abstract class WindowFixture {
  @RegisterExtension public final Logs logs = new Logs();
  @RegisterExtension public final Threads threads = new Threads();

  public final List<Throwable> reported = new CopyOnWriteArrayList<>();

  @BeforeEach
  void needDisplay() {
    assumeFalse(GraphicsEnvironment.isHeadless(), "there is no display");
    Main.reset();
    Application.setOnException(reported::add);
  }

  @AfterEach
  void closeWindows() {
    if (!GraphicsEnvironment.isHeadless()) {
      Main.onEdt(() -> Stream.of(Window.getWindows()).forEach(Window::dispose));
      Main.reset();
      assertThat(reported).isEmpty();
    }
  }

  public static <T> T onEdt(Supplier<T> call) {
    AtomicReference<T> result = new AtomicReference<>();
    Main.onEdt(() -> result.set(call.get()));
    return result.get();
  }

  /** Lets the events run that have been posted, and those that they post. */
  public static void settle() {
    for (int i = 0; i < 3; i++) {
      Main.onEdt(() -> {});
    }
  }

  public static JFrame show(Component content) {
    return onEdt(
        () -> {
          JFrame frame = new JFrame("Owner");
          frame.add(content);
          frame.setBounds(300, 200, 560, 280);
          frame.setVisible(true);
          return frame;
        });
  }

  public static JFrame showFrame() {
    return show(onEdt(JPanel::new));
  }

  public static void click(Component target) {
    Point corner =
        EventQueue.isDispatchThread()
            ? target.getLocationOnScreen()
            : onEdt(target::getLocationOnScreen);
    Robot robot = robot();
    robot.mouseMove(corner.x + target.getWidth() / 2, corner.y + target.getHeight() / 2);
    robot.mousePress(InputEvent.BUTTON1_DOWN_MASK);
    robot.mouseRelease(InputEvent.BUTTON1_DOWN_MASK);
    Toolkit.getDefaultToolkit().sync();
  }

  public static void type(int key) {
    Robot robot = robot();
    robot.keyPress(key);
    robot.keyRelease(key);
    Toolkit.getDefaultToolkit().sync();
  }

  private static Robot robot() {
    try {
      return new Robot();
    } catch (AWTException e) {
      throw new AssertionError(e);
    }
  }

  public static <T> T find(Component root, Class<T> type) {
    return within(root).filter(type::isInstance).map(type::cast).findFirst().orElseThrow();
  }

  private static Stream<Component> within(Component root) {
    return root instanceof Container parent
        ? Stream.concat(
            Stream.of(root), Stream.of(parent.getComponents()).flatMap(WindowFixture::within))
        : Stream.of(root);
  }
}
