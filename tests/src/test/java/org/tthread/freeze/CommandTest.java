package org.tthread.freeze;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** The built jar, as a command. */
@DisabledOnOs(OS.WINDOWS)
class CommandTest {
  @TempDir Path folder;

  private static ProcessBuilder tool(String... arguments) {
    ProcessBuilder builder =
        Jvm.java("-Djava.awt.headless=true", "-jar", Jvm.FREEZE_JAR.toString());
    builder.command().addAll(List.of(arguments));
    return builder;
  }

  @Test
  void itListsExplainsAndWatchesAFrozenJvmAndReadsItsDumps() throws IOException {
    try (Jvm jvm = new Jvm(FrozenProgram.in(folder, "freeze"))) {
      jvm.awaitOutput("ready");
      String pid = Long.toString(jvm.pid());
      try (Jvm watch = new Jvm(tool("watch", pid))) {
        assertThat(Jvm.run(tool()).successOutput()).containsPattern(pid + " +\\S+FrozenProgram");
        assertDeadlock(Jvm.run(tool(pid)).successOutput());
        Path saved =
            Files.writeString(
                folder.resolve("dump"),
                Jvm.run(new ProcessBuilder(Jvm.tool("jstack"), pid)).successOutput());
        assertDeadlock(Jvm.run(tool("-").redirectInput(saved.toFile())).successOutput());
        assertDeadlock(
            SavedDumps.explain(
                Jvm.run(new ProcessBuilder(Jvm.tool("jcmd"), pid, "Thread.print", "-l"))
                    .successOutput()));
        if (Runtime.version().feature() >= 25) {
          Path json = folder.resolve("dump.json");
          Jvm.run(
                  new ProcessBuilder(
                      Jvm.tool("jcmd"),
                      pid,
                      "Thread.dump_to_file",
                      "-format=json",
                      json.toString()))
              .successOutput();
          assertThat(SavedDumps.explain(Files.readString(json)))
              .contains("FrozenProgram.click", "FrozenProgram.save");
        }
        watch.awaitOutput("Deadlock:");
        jvm.close();
        assertThat(watch.awaitExit(Await.PATIENCE).successOutput())
            .containsOnlyOnce("Deadlock:")
            .endsWith("has ended.\n");
      }
    }
  }

  private static void assertDeadlock(String report) {
    assertThat(report.lines().findFirst().orElseThrow())
        .contains("it is deadlocked", "FrozenProgram.click");
    assertThat(report).contains("Deadlock:", "FrozenProgram.save");
  }

  @Test
  void aJvmWithItsOwnLibraryAndNothingToDoIsIdle() {
    try (Jvm jvm =
        new Jvm(
            FrozenProgram.command(
                System.getProperty("java.class.path"), "idle", "-verbose:class"))) {
      jvm.awaitOutput("ready");
      assertThat(Jvm.run(tool(Long.toString(jvm.pid()))).successOutput())
          .startsWith("The main thread is idle");
      assertThat(jvm.out())
          .as("its own copy has answered")
          .contains("org.tthread.diagnostics.Freezes ");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "missing.txt, 1, no such file",
    "pom.xml, 1, no thread dump",
    "., 1, a folder",
    "inspector 1, 1, no display",
    "watch x, 1, not a process id",
    "watch, 2, Usage:",
    "--what, 2, Usage:"
  })
  void whatItCannotDoGetsAClearMessage(String arguments, int status, String message) {
    Jvm.Result result = Jvm.run(tool(arguments.split(" ", -1)));
    assertThat(result.exitCode()).isEqualTo(status);
    assertThat(result.err())
        .startsWith("tthread-freeze: ")
        .contains(message)
        .doesNotContain("\tat ");
    assertThat(result.out()).isEmpty();
  }
}
