package org.tthread.classes.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.classes.MainLoop;
import org.tthread.tests.support.Jvm;

/** Runs the loop that docs/toolkits.md shows against the real JavaFX, in a second JVM. */
class JavaFxTest {
  private static final String CLASS_PATH = System.getProperty("java.class.path");

  @TempDir static Path folder;

  @BeforeAll
  static void installTheLoopAsThePageSays() throws IOException {
    String page = Files.readString(Jvm.ROOT.resolve("docs/toolkits.md"));
    Matcher block = Pattern.compile("(?s)```java title=FxLoop\\R(.*?)```").matcher(page);
    assertThat(block.find()).as("the page has the loop").isTrue();
    Path source = Files.writeString(folder.resolve("FxLoop.java"), block.group(1));
    String[] arguments = {
      "-proc:none", "-cp", CLASS_PATH, "-d", folder.toString(), source.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(MainLoop.class.getName()), "app.FxLoop\n");
  }

  @Test
  void servesCallsAndLiveWaitsUntilTheToolkitExits() {
    Jvm.assumeDisplay();
    List<String> options =
        List.of(
            "-cp",
            folder + File.pathSeparator + CLASS_PATH,
            "-Dprism.order=sw",
            "-Djavafx.cachedir=" + folder.resolve("natives"),
            "--enable-native-access=ALL-UNNAMED");
    Jvm.Result result = Jvm.run(Jvm.main(options, FxDriver.class));
    assertThat(result.successOutput()).isEqualToIgnoringNewLines("done");
    assertThat(result.err()).doesNotContain("Exception", "ERROR");
  }
}
