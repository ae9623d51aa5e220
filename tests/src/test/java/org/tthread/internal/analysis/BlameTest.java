package org.tthread.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;

/** Which method the first sentence names. */
class BlameTest extends ThreadGraphs {
  private static final String DISPATCH = "java.awt.EventQueue.dispatchEventImpl";
  private static final String FIRE = "javax.swing.AbstractButton.fireActionPerformed";
  private static final String WAIT = "java.lang.Object.wait";

  private final List<List<StackTraceElement>> stacks = new ArrayList<>();

  private FreezeReport with(int count, String... methods) {
    stacks.addAll(Collections.nCopies(count, stack(methods)));
    return sampled(stacks, List.of(runs(MAIN, methods)));
  }

  private static ProgramCode program(String mainClass, Map<String, String> origins) {
    return new ProgramCode(List.of(), mainClass, origins::get);
  }

  @Test
  void theTimeCountsAndNotWhatRunsAtTheEnd() {
    with(80, "app.A.index", "app.A.open");
    FreezeReport report = with(20, "app.A.show", "app.A.open");
    assertThat(report.summary()).endsWith("is computing in app.A.index(A.java:7).");
    assertThat(report.toString())
        .containsSubsequence("80 % in app.A.index", "20 % in app.A.show", "\tat app.A.index");
  }

  @ParameterizedTest
  @CsvSource({"46, app.A.loop", "54, app.A.loop", "55, app.A.step"})
  void aMethodIsNamedOnlyIfItClearlyHasMostOfTheTime(int percent, String named) {
    with(percent, "app.A.step", "app.A.loop");
    assertThat(with(100 - percent, "app.A.other", "app.A.loop").summary()).contains(named + '(');
  }

  @Test
  void aNameThatIsTwiceOnTheStackCountsByItsPlace() {
    for (int i = 0; i < 40; i++) {
      stacks.add(
          Stream.concat(
                  Stream.of(new StackTraceElement("app.A", "open", "A.java", 99)),
                  stack("app.A.loop", "app.A.open").stream())
              .toList());
    }
    with(30, "app.A.check", "app.A.loop", "app.A.open");
    assertThat(with(30, "app.A.store", "app.A.loop", "app.A.open").summary())
        .contains("app.A.loop(");
  }

  @Test
  void theDepthOfARecursionDoesNotMatter() {
    for (int depth = 1; depth < 20; depth++) {
      List<String> methods = new ArrayList<>(Collections.nCopies(depth, "app.A.walk"));
      methods.add(0, "app.A.hash");
      with(1, methods.toArray(String[]::new));
    }
    assertThat(with(1, "app.A.walk").summary()).contains("app.A.hash(");
  }

  @Test
  void twoPlacesWithOneNameAreToldApartByTheirCallers() {
    with(6, "app.A.read", "app.A.parse", "app.A.click");
    assertThat(with(4, "app.A.read", "app.A.save", "app.A.click").toString())
        .contains("60 % in app.A.read, under app.A.parse", "40 % in app.A.read, under app.A.save");
  }

  @Test
  void whoeverOpenedADialogIsNotBlamedForItsEvents() {
    assertThat(
            with(5, "javax.swing.text.View.layout", DISPATCH, "app.A.showDialog", DISPATCH)
                .summary())
        .endsWith(
            "with no method of the application on its stack, at javax.swing.text.View.layout.");
  }

  @Test
  void aLibraryIsNamedAfterTheProgramWithItsJar() {
    var origins =
        Map.of(
            "Main",
            "/app.jar",
            "editor.Prices",
            "/app.jar",
            "org.vendor.Client",
            "/lib/vendor-1.jar");
    assertThat(
            program("Main", origins)
                .place(stack("org.vendor.Client.get", "editor.Prices.refresh", "Main.click")))
        .isEqualTo(
            " in editor.Prices.refresh(A.java:7), inside org.vendor.Client.get of vendor-1.jar");
  }

  @ParameterizedTest
  @CsvSource({
    "com.acme.Main, com.acme.ui.Form, com.vendor.Client",
    "org.apache.jmeter.Main, org.apache.jmeter.Form, org.apache.commons.Client",
    "io.github.me.Main, io.github.me.Form, io.github.you.Client",
    "Main, Form, org.vendor.Client"
  })
  void inOneJarTheMainClassTellsThemApart(String main, String own, String library) {
    ProgramCode program = new ProgramCode(List.of(), main, type -> "/all.jar");
    assertThat(program.place(stack(library + ".get", own + ".click", library + ".dispatch")))
        .isEqualTo(" in " + own + ".click(A.java:7), inside " + library + ".get");
  }

  @Test
  void withoutAMainClassTheListenerIsTheProgramAndALookAndFeelIsNot() {
    assertThat(
            ProgramCode.UNKNOWN.place(
                stack(
                    "org.vendor.C.get", "app.A.click", FIRE, "com.looks.Button.release", DISPATCH)))
        .startsWith(" in app.A.click");
  }

  @Test
  void theSettingOverrulesAllElse() {
    ProgramCode program = new ProgramCode(List.of("org.plugin"), "app.Main", type -> null);
    assertThat(program.place(stack("org.pluginx.C.get", "org.plugin.P.run", "app.A.click")))
        .startsWith(" in org.plugin.P.run");
  }

  @ParameterizedTest
  @CsvSource({
    "org.tthread.kernel.Event, false",
    "my.shaded.tthread.kernel.Event, false",
    "org.tthread.examples.A, true",
    "my.kernel.Event, true"
  })
  void anyCopyOfThisLibraryIsNoPartOfTheApplication(String type, boolean application) {
    assertThat(StackFrames.isApplication(stack(type + ".m").get(0))).isEqualTo(application);
  }

  @Test
  void aDeepStackKeepsEveryMethodOfThePrograms() {
    List<String> own = IntStream.range(0, 60).mapToObj(i -> "A.own" + i).toList();
    Stream<String> library = IntStream.range(0, 200).mapToObj(i -> "org.vendor.C.m" + i);
    String text =
        with(
                1,
                Stream.concat(library, own.stream().map(name -> "app." + name))
                    .toArray(String[]::new))
            .toString();
    assertThat(text).containsSubsequence(own).contains("org.vendor.C.m199");
    assertThat(text.lines()).hasSizeLessThan(45);
  }

  @Test
  void theCollectorIsInTheFirstSentenceAndIsANewCause() {
    FreezeReport plain = with(5, "app.A.click");
    Evidence evidence =
        new Evidence(
            "is silent",
            "the collector runs",
            List.of(runs(MAIN, "app.A.click").sample()),
            ProgramCode.UNKNOWN);
    FreezeReport collected =
        new FreezeReport(plain.graph(), GraphAnalysis.of(plain.graph()).frozen(), evidence);
    assertThat(collected.summary()).contains("is silent, and the collector runs: it is computing");
    assertThat(collected.differsFrom(plain)).isTrue();
    assertThat(collected.differsFrom(collected)).isFalse();
  }

  private static FreezeReport readsDocument(ThreadNode... others) {
    List<ThreadNode> nodes = new ArrayList<>(List.of(others));
    nodes.add(0, waits(MAIN, WAIT, "javax.swing.text.AbstractDocument.readLock", "app.A.layout"));
    return report(
        InferredWaits.complete(nodes, MAIN, node -> List.of())
            .nodes()
            .values()
            .toArray(ThreadNode[]::new));
  }

  @Test
  void aCycleThroughADocumentIsADeadlockOnlyIfEveryWriterIsStuck() {
    String insert = "javax.swing.text.AbstractDocument.insertString";
    ThreadNode stuck =
        node(
            2,
            Thread.State.BLOCKED,
            lockOf(MAIN, false),
            "java.awt.Component.invalidate",
            insert,
            "app.A.print");
    assertThat(readsDocument(stuck).toString())
        .contains("it is deadlocked", "Deadlock:", "app.A.print");
    assertThat(readsDocument(stuck, runs(3, insert, "app.A.load")).isDeadlock()).isFalse();
    ThreadNode wouldBeWriter =
        waits(2, WAIT, "javax.swing.text.AbstractDocument.writeLock", insert, "app.A.print");
    assertThat(readsDocument(wouldBeWriter).toString())
        .contains("the lock of a Swing document", "has no owner")
        .doesNotContain("Deadlock");
  }
}
