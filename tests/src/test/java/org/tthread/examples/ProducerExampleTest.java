package org.tthread.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.tthread.junit.ChecksExtension;
import org.tthread.tests.support.Jvm;

@ExtendWith(ChecksExtension.class)
class ProducerExampleTest {
  private static final Path ORIGINAL =
      Jvm.ROOT.resolve("examples/src/main/java/org/tthread/examples/producer/producer.pas");

  /** What the original prints under Free Pascal 3.2.2. */
  private static final String TRANSCRIPT =
      """
      Consumed 1, reported on the main thread
      Consumed 4, reported on the main thread
      Consumed 9, reported on the main thread
      Consumed 16, reported on the main thread
      Consumed 25, reported on the main thread
      Produced 5 items
      Their sum is 55
      """;

  @Test
  void thePortPrintsTheTranscript() {
    assertPrintsTheTranscript(Ui.headless("producer"));
  }

  @Test
  void theOriginalPrintsTheTranscript(@TempDir Path folder) {
    boolean installed =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(entry -> Stream.of(new File(entry, "fpc"), new File(entry, "fpc.exe")))
            .anyMatch(File::canExecute);
    if (!installed) {
      System.err.println("Skipping the Pascal original: fpc is not on the PATH.");
    }
    assumeTrue(installed, "fpc is not on the PATH");
    Jvm.run(new ProcessBuilder("fpc", "-FE" + folder, ORIGINAL.toString())).successOutput();
    assertPrintsTheTranscript(new ProcessBuilder(folder.resolve("producer").toString()));
  }

  private static void assertPrintsTheTranscript(ProcessBuilder command) {
    Jvm.Result result = Jvm.run(command);
    assertThat(result.successOutput()).isEqualToNormalizingNewlines(TRANSCRIPT);
    assertThat(result.err()).isEmpty();
  }
}
