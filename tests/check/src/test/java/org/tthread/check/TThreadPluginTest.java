package org.tthread.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TThreadPluginTest {
  @TempDir Path folder;

  private List<Path> file(String text) throws IOException {
    return List.of(
        Files.writeString(
            folder.resolve("A.java"),
            "import javax.swing.*; import org.tthread.threading.*;\n" + text));
  }

  @Test
  void aWorkerGetsOneWarningThatNamesItAndCountsTheRest() throws IOException {
    assertThat(
            Javac.messages(
                file(
                    "class A { JLabel label; void m() { TTask.run(() -> {\nlabel.setText(null);\nlabel.setIcon(null); label.getText(); }); } }"),
                "-Xplugin:TThread"))
        .singleElement()
        .asString()
        .startsWith(
            "A.java:3: [tthread:swing] setText is called off the event dispatch thread, by the worker given to run() at line 2, with 2 more such calls. Make the call inside");
  }

  @Test
  void aCheckThatFailsSaysSoOnceAndTheOthersGoOn() throws IOException {
    AtomicInteger runs = new AtomicInteger();
    TThreadPlugin plugin =
        new TThreadPlugin(
            List.of(
                source -> {
                  throw new IllegalStateException("bug");
                },
                source -> runs.incrementAndGet()));
    assertThat(Javac.messages(file("class A {} class B {}"), plugin::init, "-Werror"))
        .singleElement()
        .asString()
        .contains("the checker failed", "bug");
    assertThat(runs).hasValue(2);
  }

  @Test
  void aProgramWithErrorsGetsOnlyTheCompilersMessages() throws IOException {
    assertThat(
            Javac.messages(
                file(
                    "class A extends Missing { void m() { TTask.run(() -> nothing.enter(), 1); try (unknown) { new Gone().go(); } } }")))
        .isNotEmpty()
        .noneMatch(message -> message.contains("[tthread"));
  }

  @Test
  void anUnknownOptionIsNamed() throws IOException {
    assertThat(Javac.messages(file("class A {}"), "-Xplugin:TThread loud"))
        .singleElement()
        .asString()
        .contains("the only option is verbose", "loud");
  }

  @Test
  void aLongChainOfCallsIsNoFailure() throws IOException {
    String chain =
        IntStream.range(0, 3000)
            .mapToObj(
                i -> "void m%d() { TTask.run(this::m%d); m%d(); }\n".formatted(i, i + 1, i + 1))
            .collect(Collectors.joining());
    assertThat(
            Javac.messages(
                file(
                    "class A { JLabel label;\n"
                        + chain
                        + "void m3000() { label.setText(null); } }")))
        .isNotEmpty()
        .allMatch(message -> message.contains("[tthread:swing]"));
  }
}
