package org.tthread.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.swing.JButton;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JProgressBar;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Jvm;

/** Compiles the whole programs of the README and the tutorial under the checker, and uses them. */
class TutorialTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir Path folder;

  private void compile(String page, String name, int version) throws IOException {
    String code =
        Pattern.compile("(?s)```java title=" + name + "\\R(.*?)```")
            .matcher(Files.readString(Jvm.ROOT.resolve(page)))
            .results()
            .toList()
            .get(version - 1)
            .group(1);
    String[] arguments = {
      "-processorpath",
      Jvm.ROOT.resolve("tools/check/target/classes").toString(),
      "-Xplugin:TThread",
      "-Werror",
      "-cp",
      folder + File.pathSeparator + CLASS_PATH,
      Files.writeString(folder.resolve(name + ".java"), code).toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
  }

  private String run(boolean headless, Class<?> driver, String... arguments) {
    var options =
        List.of(
            "-Djava.awt.headless=" + headless,
            "-Dtthread.check=true",
            "-cp",
            folder + File.pathSeparator + CLASS_PATH);
    return Jvm.run(Jvm.main(options, driver, arguments)).successOutput();
  }

  @Test
  void theReadmesProgramCountsAndEnds() throws IOException {
    compile("README.md", "Hello", 1);
    Jvm.assumeDisplay();
    assertThat(run(false, User.class, "Hello")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void eachStepDoesWhatItSays(int step) throws IOException {
    compile("docs/tutorial.md", "Primes", step);
    Jvm.assumeDisplay();
    assertThat(run(false, User.class, "Primes", "" + step))
        .isEqualToIgnoringNewLines(step == 4 ? "Stopped" : "");
  }

  @Test
  void theTutorialsTestPasses() throws IOException {
    compile("docs/tutorial.md", "Primes", 4);
    compile("docs/tutorial.md", "PrimesTest", 1);
    assertThat(run(true, Runner.class)).contains("1 of 1");
  }

  static final class Runner {
    public static void main(String[] arguments) {
      SummaryGeneratingListener listener = new SummaryGeneratingListener();
      LauncherFactory.create()
          .execute(
              LauncherDiscoveryRequestBuilder.request()
                  .selectors(DiscoverySelectors.selectClass("PrimesTest"))
                  .build(),
              listener);
      listener.getSummary().printFailuresTo(new PrintWriter(System.out, true, UTF_8));
      System.out.println(
          listener.getSummary().getTestsSucceededCount()
              + " of "
              + listener.getSummary().getTestsFoundCount());
    }
  }

  static final class User {
    public static void main(String[] arguments) throws ReflectiveOperationException {
      Ui.haltOnFailure();
      // A small limit where the count is to end, and a large one where it is to be stopped.
      int step = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
      String[] limit = {step < 3 ? "1000" : "2000000000"};
      Class.forName(arguments[0]).getMethod("main", String[].class).invoke(null, (Object) limit);
      Ui.await("the window opens", JFrame.class, Component::isShowing);
      if (step == 0) {
        awaitLabel("Step 5 of 5");
      } else {
        click("Start");
      }
      if (step == 1 || step == 2) {
        awaitLabel("168 primes");
      }
      if (step == 2) {
        Ui.await("the bar is full", JProgressBar.class, bar -> bar.getValue() == bar.getMaximum());
      }
      if (step == 3) {
        click("Cancel");
        awaitLabel("Cancelled");
      }
      Ui.close();
    }

    private static void click(String text) {
      TThread.synchronize(
          null,
          () ->
              Ui.all(JButton.class)
                  .filter(button -> button.getText().equals(text))
                  .forEach(button -> button.doClick(0)));
    }

    private static void awaitLabel(String text) {
      Ui.await("it says " + text, JLabel.class, label -> text.equals(label.getText()));
    }
  }
}
