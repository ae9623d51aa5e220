package org.tthread.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Jvm;
import org.tthread.tests.support.Logs;

class CheckingModeTest {
  @RegisterExtension final Logs logs = new Logs();

  private String report;
  private List<String> findings;

  private static Jvm.Result run(String option) {
    return Jvm.run(Jvm.main(List.of(option), CheckedProgram.class));
  }

  @BeforeEach
  void runChecked() throws Exception {
    try (Checks checks = Checks.start()) {
      report = CheckedProgram.run();
      findings = checks.takeProblems();
    }
    Await.until("all are logged", () -> logs.warnings().size() >= findings.size());
  }

  private String theFindingOn(String lock) {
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
            "created, or first used in the test, by",
            "CheckedProgram.run(",
            "last entered by",
            "CheckedProgram.touch(",
            "last left by",
            "CheckedProgram.touch(");
  }

  @Test
  void aPropertyTurnsItOnForAWholeProgram() {
    Jvm.Result result = run("-Dtthread.check=true");
    assertThat(result.successOutput()).contains("Findings: 5", "created by");
    assertThat(result.err()).containsOnlyOnce("ends while it holds").contains("Possible deadlock");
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
