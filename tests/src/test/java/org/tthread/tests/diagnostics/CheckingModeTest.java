package org.tthread.tests.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Jvm;

class CheckingModeTest {
  private static String report;
  private static List<String> findings;

  private static Jvm.Result run(String option) {
    return Jvm.run(Jvm.main(List.of(option), CheckedProgram.class));
  }

  @BeforeAll
  static void runChecked() {
    Jvm.Result result = run("-Dtthread.check=true");
    report = result.successOutput();
    findings = Stream.of(result.err().split("WARN org.tthread: ")).skip(1).toList();
  }

  private static String theFindingOn(String lock) {
    List<String> matches =
        findings.stream().filter(each -> each.contains('"' + lock + '"')).toList();
    assertThat(matches).hasSize(1);
    return matches.get(0);
  }

  @Test
  void twoLocksInBothOrdersAreFoundOnceWithBothStacks() {
    assertThat(theFindingOn("left"))
        .contains("held CriticalSection \"left\" and took CriticalSection \"right\"")
        .contains("held CriticalSection \"right\" and took CriticalSection \"left\"")
        .containsOnlyOnce("CheckedProgram.nestBackwards(")
        .containsSubsequence("CheckedProgram.bothOrders(", "CheckedProgram.bothOrders(");
  }

  @Test
  void longerRingsAreFound() {
    assertThat(theFindingOn("ring1")).contains("ring2", "ring3");
  }

  @Test
  void lockHeldAcrossSynchronizeThatTheMainThreadTakesIsFound() {
    assertThat(theFindingOn("model"))
        .contains(
            "across synchronize", "the main thread, took", "synchronizeInside(", "EventQueue");
  }

  @Test
  void readHoldsCountOnceTheLockHasAWriter() {
    assertThat(theFindingOn("written")).contains("TMREWSync");
  }

  @Test
  void threadThatEndsInsideALockIsFound() {
    assertThat(theFindingOn("leaked")).contains("ends while it holds", "last entered by");
  }

  @Test
  void safeUsesAreNotFound() {
    assertThat(findings).hasSize(5).noneMatch(finding -> finding.contains("safe-"));
    assertThat(report).contains("Findings: 5");
  }

  @Test
  void everyLockIsListedWithItsPlaces() {
    String unnamed = report.lines().findFirst().orElseThrow().replace("unnamed: ", "");
    assertThat(report.split("\n  " + unnamed + "\n", -1)[1].split("\n {0,2}\\S", -1)[0])
        .containsSubsequence(
            "created by",
            "CheckedProgram.main(",
            "last entered by",
            "CheckedProgram.touch(",
            "last left by",
            "CheckedProgram.touch(");
  }

  @Test
  void isOffByDefault() {
    Jvm.Result result = run("-Dunrelated=true");
    assertThat(result.successOutput()).doesNotContain("Findings", "created by");
    assertThat(result.err()).doesNotContain("Possible deadlock");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tthread.check=yes", "tthread.deadlock.delayMs=-5"})
  void invalidPropertyIsNamed(String setting) {
    Jvm.Result result = run("-D" + setting);
    assertThat(result.exitCode()).isNotZero();
    assertThat(result.err()).contains(setting.split("=", -1)[0] + " must be");
  }
}
