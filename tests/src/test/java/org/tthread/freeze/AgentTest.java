package org.tthread.freeze;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;

/** The built jar, as an agent. */
class AgentTest {
  @TempDir Path classes;
  @TempDir Path reports;

  private String agent(String options) {
    return "-javaagent:" + Jvm.FREEZE_JAR + "=dir=" + reports + ",limit=200" + options;
  }

  private File awaitFile(Jvm jvm) {
    Await.until(
        "it names a file", () -> jvm.err().contains(".txt\n") || jvm.err().contains(".txt\r"));
    assertThat(reports.toFile().listFiles()).hasSize(1);
    return reports.toFile().listFiles()[0];
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFreezeGetsAFileAndTwoLinesWhateverIsOnTheClassPath(boolean withLibrary) throws IOException {
    try (Jvm jvm =
        new Jvm(
            withLibrary
                ? FrozenProgram.command(System.getProperty("java.class.path"), "freeze", agent(""))
                : FrozenProgram.in(classes, "freeze", agent("")))) {
      File file = awaitFile(jvm);
      String text = contentOf(file);
      assertThat(text)
          .contains("Deadlock:", "FrozenProgram.save", "Program: " + FrozenProgram.class.getName())
          .containsPattern("TThread: \\d");
      assertThat(jvm.err().lines())
          .containsExactly(
              "tthread-freeze: " + text.lines().findFirst().orElseThrow(),
              "  The report is in " + file);
      assertThat(jvm.out().lines()).containsExactly("ready");
      assertThat(SavedDumps.explain(text)).as("the file read as a dump").contains("Deadlock:");
    }
  }

  @Test
  void itNeitherStartsAwtNorKeepsTheJvmAliveAndSurvivesWrongOptions() throws IOException {
    Jvm.Result result =
        Jvm.run(
            FrozenProgram.in(classes, "console", "-verbose:class", agent(",limit=soon,colour")));
    assertThat(result.successOutput()).doesNotContain("java.awt.Toolkit ", "java.awt.EventQueue ");
    assertThat(result.err().lines())
        .hasSize(2)
        .allMatch(line -> line.startsWith("tthread-freeze: ignoring"));
  }

  @Test
  void theProgramGoesOnIfTheAgentFails() throws IOException {
    try (Jvm jvm =
        new Jvm(FrozenProgram.in(classes, "idle", "-Dtthread.check=perhaps", agent("")))) {
      Await.until("it says so", () -> jvm.err().contains("tthread.check must be"));
      jvm.awaitOutput("ready");
    }
  }

  @Test
  void withoutAFolderTheReportIsPrintedWhole() throws IOException {
    Path file = Files.createFile(reports.resolve("file"));
    try (Jvm jvm = new Jvm(FrozenProgram.in(classes, "freeze", agent(",dir=" + file)))) {
      Await.until("it is printed", () -> jvm.err().contains("Deadlock:"));
      assertThat(jvm.err()).containsOnlyOnce("Cannot save reports in");
    }
  }

  @Test
  void theOptionSwingFindsAComponentChangedOffItsThread() throws IOException {
    try (Jvm jvm = new Jvm(FrozenProgram.in(classes, "touch", agent(",swing,limit=60000")))) {
      assertThat(contentOf(awaitFile(jvm)))
          .contains("JLabel.setText off the event dispatch thread", "FrozenProgram.main");
    }
  }

  @Test
  void theJarIsSmallAndSharesNoNameWithAProgram() throws IOException {
    assertThat(Files.size(Jvm.FREEZE_JAR)).isLessThan(1_000_000);
    try (JarFile jar = new JarFile(Jvm.FREEZE_JAR.toFile())) {
      assertThat(jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .allMatch(
              name ->
                  name.matches(
                      "(META-INF/services/)?org.tthread.freeze.shaded.*|META-INF/(MANIFEST.MF|LICENSE)"));
      String agent = jar.getManifest().getMainAttributes().getValue("Premain-Class");
      byte[] bytes =
          jar.getInputStream(jar.getEntry(agent.replace('.', '/') + ".class")).readAllBytes();
      assertThat(bytes[7]).as("the class file version of Java 8").isEqualTo((byte) 52);
    }
  }

  @Test
  @SuppressWarnings("unchecked")
  void theFewClassesOfGuavaThatItHasAreEnoughForAWeakMap() throws Exception {
    try (var loader = new URLClassLoader(new URL[] {Jvm.FREEZE_JAR.toUri().toURL()}, null)) {
      Class<?> type = loader.loadClass("org.tthread.freeze.shaded.guava.collect.MapMaker");
      Object maker = type.getConstructor().newInstance();
      type.getMethod("weakKeys").invoke(maker);
      type.getMethod("weakValues").invoke(maker);
      var map = (Map<Object, Object>) type.getMethod("makeMap").invoke(maker);
      map.computeIfAbsent(this, key -> this);
      assertThat(map.size()).isOne();
      assertThat(map.entrySet().iterator().next().getValue()).isSameAs(this);
    }
  }
}
