package org.tthread.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Jvm;

/** Runs the real jar without a display. */
@DisabledOnOs(OS.WINDOWS)
class ChecksumsConsoleTest {
  private static final String ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  /** Their lines are more than a pipe holds, so the run stalls until the test reads. */
  private static final int MANY = 1000;

  @TempDir Path folder;

  @Test
  void hashesTheRegularFilesOfTheCurrentFolderByDefault() {
    shell("mkdir sub; printf abc >a; cp a sub/b; ln -s a link; ln -s . loop; mkfifo pipe");
    Jvm.Result result = Jvm.run(jar());
    assertThat(result.successOutput().lines())
        .containsExactlyInAnyOrder(ABC + "  ./a", ABC + "  ./sub/b");
    assertThat(result.err()).isEqualTo("2 files, 6 bytes, 1 duplicate, 0 errors\n");
  }

  @ParameterizedTest
  @CsvSource({"link, link/a", "sub/, sub/a", ".//sub/../sub, .//sub/../sub/a"})
  void printsTheFolderAsItWasGiven(String given, String printed) {
    shell("mkdir sub; printf abc >sub/a; ln -s sub link");
    assertThat(Jvm.run(jar("checksums", given)).successOutput())
        .isEqualTo(ABC + "  " + printed + "\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  @EnabledOnOs(OS.LINUX)
  void printsOddNamesByteForByteInAnyLocale(String locale) throws Exception {
    String names = "'a\\\\b' 'c\\nd' 'e\\rf' 'g +%%41?#' '\\303\\251' '\\377'";
    shell("for name in " + names + "; do printf abc >\"$(printf \"$name\")\"; done");
    ProcessBuilder command = jar();
    command.environment().put("LC_ALL", locale);
    try {
      byte[] out = command.start().getInputStream().readAllBytes();
      assertThat(new String(out, ISO_8859_1).lines())
          .containsExactlyInAnyOrder(
              "\\" + ABC + "  ./a\\\\b",
              "\\" + ABC + "  ./c\\nd",
              "\\" + ABC + "  ./e\\rf",
              ABC + "  ./g +%41?#",
              ABC + "  ./" + (char) 0303 + (char) 0251,
              ABC + "  ./" + (char) 0377);
    } finally {
      shell("rm ./*");
    }
  }

  @Test
  void equalsSha256sumOnASystemFolder() {
    assumeTrue(Jvm.run(sh("command -v sha256sum")).exitCode() == 0, "there is no sha256sum");
    String system = "/usr/share/doc";
    Jvm.Result expected = Jvm.run(sh("find " + system + " -type f -exec sha256sum {} +"));
    assumeTrue(!expected.out().isEmpty(), system + " has no files");
    Jvm.Result actual = Jvm.run(jar("checksums", system));
    assertThat(actual.out().lines().sorted().toList())
        .isEqualTo(expected.out().lines().sorted().toList());
    assertThat(actual.exitCode()).isEqualTo(expected.exitCode());
    long files = expected.out().lines().count();
    long distinct =
        expected
            .out()
            .lines()
            .map(line -> line.split(" ", 2)[0].replace("\\", ""))
            .distinct()
            .count();
    assertThat(actual.err().replace(",", "")).contains(" " + (files - distinct) + " duplicate");
  }

  @Test
  void reportsAnUnreadableFolderAndGoesOn() {
    // Permissions do not stop root, but a path longer than the system allows does.
    String half = ("d".repeat(200) + "/").repeat(12);
    assumeTrue(OS.LINUX.isCurrentOs(), "the limit is Linux's");
    shell("printf abc >a; mkdir -p x/" + half + " y/" + half + "; mv y x/" + half);
    try {
      Jvm.Result result = Jvm.run(jar());
      assertThat(result.out()).isEqualTo(ABC + "  ./a\n");
      assertThat(result.err())
          .matches("checksums: \\./x/[dy/]+: .+\n1 file, 3 bytes, 0 duplicates, 1 error\n");
      assertThat(result.exitCode()).isOne();
    } finally {
      shell("rm -r x");
    }
  }

  @Test
  void reportsVanishedFilesAndGoesOn(@TempDir Path logs) throws Exception {
    List<Path> files = createMany();
    Path log = logs.resolve("err");
    Process process = jar().redirectError(log.toFile()).start();
    try (var out = process.inputReader(UTF_8)) {
      assertThat(out.readLine()).startsWith(ABC); // So the listing is complete.
      for (Path file : files) {
        Files.delete(file);
      }
      long hashed = 1 + out.lines().count();
      assertThat(process.waitFor()).isOne();
      assertThat(Files.readAllLines(log))
          .filteredOn(line -> line.matches("checksums: \\./\\w+: No such file or directory"))
          .isNotEmpty()
          .hasSize(MANY - (int) hashed);
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void endsQuietlyWhenItsReaderLeaves() throws Exception {
    createMany();
    Process process = jar().start();
    try {
      try (var out = process.inputReader(UTF_8)) {
        assertThat(out.readLine()).startsWith(ABC);
      }
      assertThat(process.getErrorStream()).hasContent("");
      assertThat(process.waitFor()).isOne();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void reportsAFullDiskOnce() throws Exception {
    shell("touch a b c d");
    Process process = jar().redirectOutput(new File("/dev/full")).start();
    assertThat(process.errorReader(UTF_8).lines())
        .singleElement()
        .asString()
        .startsWith("checksums: standard output: ");
    assertThat(process.waitFor()).isOne();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void usesTheConsoleIfTheDisplayCannotBeOpened() {
    shell("printf abc >a");
    ProcessBuilder command = jar();
    command.command().remove("-Djava.awt.headless=true");
    command.environment().put("DISPLAY", "not-a-display");
    Jvm.Result result = Jvm.run(command);
    assertThat(result.successOutput()).isEqualTo(ABC + "  ./a\n");
    assertThat(result.err()).endsWith("0 errors\n").doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          checksums missing | 1 | checksums: missing: No such file or directory
          checksums file    | 1 | checksums: file: Not a directory
          checksums . .     | 2 | tthread-examples: wrong number of arguments, expected: checksums [FOLDER]
          nothing           | 2 | tthread-examples: there is no example 'nothing'; --help lists them
          """)
  void refusesBadArgumentsInOneLine(String arguments, int exitCode, String line) {
    shell("touch file");
    assertThat(Jvm.run(jar(arguments.split(" ", -1))))
        .isEqualTo(new Jvm.Result(exitCode, "", line + "\n"));
  }

  @Test
  void helpListsTheExamples() {
    assertThat(Jvm.run(jar("--help")).successOutput()).contains("checksums [FOLDER]");
  }

  private List<Path> createMany() throws IOException {
    List<Path> files =
        IntStream.range(0, MANY).mapToObj(i -> folder.resolve("f".repeat(200) + i)).toList();
    for (Path file : files) {
      Files.writeString(file, "abc");
    }
    return files;
  }

  private ProcessBuilder jar(String... arguments) {
    ProcessBuilder command =
        Jvm.java("-Djava.awt.headless=true", "-jar", Jvm.EXAMPLES_JAR.toAbsolutePath().toString());
    command.command().addAll(List.of(arguments));
    return command.directory(folder.toFile());
  }

  private ProcessBuilder sh(String script) {
    return new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
  }

  private void shell(String script) {
    Jvm.run(sh(script)).successOutput();
  }
}
