package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.classes.TThread.synchronizeGet;

import java.awt.Component;
import java.awt.Container;
import java.awt.Window;
import java.awt.event.WindowEvent;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.swing.JFrame;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** Drives the examples' windows, from a driver class that runs in a second JVM. */
final class Ui {
  private Ui() {}

  static ProcessBuilder driver(Class<?> driver, String... arguments) {
    var options =
        List.of(
            "-Djava.awt.headless=false",
            "-Dtthread.check=true",
            "--enable-native-access=ALL-UNNAMED");
    return Jvm.main(options, driver, arguments);
  }

  static ProcessBuilder headless(String... arguments) {
    ProcessBuilder command =
        Jvm.java("-Djava.awt.headless=true", "-jar", Jvm.EXAMPLES_JAR.toAbsolutePath().toString());
    command.command().addAll(List.of(arguments));
    return command;
  }

  /** An open window would outlive a failed driver. */
  static void haltOnFailure() {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          failure.printStackTrace();
          Runtime.getRuntime().halt(1);
        });
  }

  static void launch(String... arguments) {
    haltOnFailure();
    Examples.main(arguments);
    await("the window opens", JFrame.class, Component::isShowing);
  }

  static void close() {
    TThread.synchronize(
        null,
        () -> {
          JFrame frame = find(JFrame.class);
          assertThat(frame.isShowing()).isTrue();
          frame.dispatchEvent(new WindowEvent(frame, WindowEvent.WINDOW_CLOSING));
        });
  }

  static <T> void await(String what, Class<T> type, Predicate<T> condition) {
    Await.until(what, () -> synchronizeGet(() -> all(type).anyMatch(condition)));
  }

  static <T> T find(Class<T> type) {
    return all(type).findFirst().orElseThrow();
  }

  static <T> Stream<T> all(Class<T> type) {
    return Stream.of(Window.getWindows()).flatMap(window -> within(window, type));
  }

  static <T> Stream<T> within(Component top, Class<T> type) {
    return tree(top).filter(type::isInstance).map(type::cast);
  }

  private static Stream<Component> tree(Component top) {
    Component[] children =
        top instanceof Container parent ? parent.getComponents() : new Component[0];
    return Stream.concat(Stream.of(top), Stream.of(children).flatMap(Ui::tree));
  }
}
