package org.tthread.classes.pascal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;
import org.tthread.tests.support.Main;

/**
 * Each Pascal scenario has a twin of the same name that says what Free Pascal was recorded saying.
 */
class PascalConformanceTest {
  private static final Path RECORDINGS =
      Jvm.ROOT.resolve("tests/src/test/resources/conformance/pascal");

  @RegisterExtension final Logs logs = new Logs();

  static List<Arguments> scenarios() throws IOException {
    List<Arguments> runs = new ArrayList<>();
    try (Stream<Path> files = Files.list(RECORDINGS)) {
      for (String file : files.map(path -> path.getFileName().toString()).sorted().toList()) {
        if (file.endsWith(".txt")) {
          String name = file.replace(".txt", "");
          runs.add(Arguments.of(name, Main.CONSOLE));
          // This one replaces the hook that the EDT lives by.
          if (!name.equals("WakeMainThreadHook")) {
            runs.add(Arguments.of(name, Main.EDT));
          }
        }
      }
    }
    return runs;
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("scenarios")
  void twinPrintsTheRecording(String name, Main main) throws Exception {
    Scenario twin =
        Class.forName(getClass().getPackageName() + '.' + name)
            .asSubclass(Scenario.class)
            .getDeclaredConstructor()
            .newInstance();
    main.run(twin::main);
    assertThat(twin.transcript).isEqualTo(Files.readAllLines(RECORDINGS.resolve(name + ".txt")));
  }
}
