package org.tthread.internal.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.ThreadGraph.WaitInfo;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;

/** Whole reports, as a reader gets them. */
class ReportTextTest extends ThreadGraphs {
  private static ThreadNode with(ThreadNode node, List<StackTraceElement> stack) {
    return new ThreadNode(
        node.id(), node.name(), node.state(), node.main(), false, node.waitInfo(), stack);
  }

  private static String[] numbered(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toArray(String[]::new);
  }

  @Test
  void aChainWithAnOwnerlessEndAndItsSuspects() {
    FreezeReport report =
        report(
            locks(MAIN, 2, "app.A.click"),
            waits(2, LATCH, "app.A.save"),
            locks(3, MAIN, "app.A.behind"),
            runs(4, "app.A.job"));
    assertThat(report.toString())
        .isEqualTo(
            """
            The main thread (thread "t1") is silent: it waits for lock 2, held up by thread "t2", in app.A.click(A.java:7).
              thread "t2" waits in java.util.concurrent.CountDownLatch.await, called in app.A.save(A.java:7)
            The wait of thread "t2" has no owner: any thread could end it. The likely ones are shown below.
            thread "t1", WAITING
            \tat app.A.click(A.java:7)
            thread "t2", WAITING
            \tat java.util.concurrent.CountDownLatch.await(A.java:7)
            \tat app.A.save(A.java:7)

            These wait for the main thread, or for what it or its chain holds:
            thread "t3", WAITING
            \tat app.A.behind(A.java:7)

            These are in the application's code:
            thread "t4", RUNNABLE
            \tat app.A.job(A.java:7)""");
  }

  @Test
  void anOwnerlessWaitSaysWhetherThereAreSuspects() {
    ThreadNode main = waits(MAIN, LATCH, "app.A.click");
    assertThat(report(main).toString()).contains("No other thread is in the application's code.");
    assertThat(report(main, runs(2, "app.A.job")).toString()).contains("The likely ones");
    assertThat(report(main, locks(2, MAIN, "app.A.job")).toString()).contains("The likely ones");
  }

  @Test
  void aLongStackKeepsItsTopAndTheApplicationsFramesWithWhatTheyCalled() {
    List<StackTraceElement> stack = new ArrayList<>(stack(numbered("java.x.Y.inner", 7)));
    stack.addAll(stack("app.A$$Lambda$1.run", "app.A.walk", "app.A.walk", "app.A.click"));
    stack.addAll(stack(numbered("java.awt.Z.outer", 3)));
    assertThat(report(with(runs(MAIN), stack)).toString())
        .isEqualTo(
            """
            The main thread (thread "t1") is silent: it is computing in a method reference in app.A(A.java:7).
            thread "t1", RUNNABLE
            \tat java.x.Y.inner0(A.java:7)
            \tat java.x.Y.inner1(A.java:7)
            \tat java.x.Y.inner2(A.java:7)
            \tat java.x.Y.inner3(A.java:7)
            \t...
            \tat java.x.Y.inner6(A.java:7)
            \tat app.A.walk(A.java:7)
            \t...
            \tat app.A.click(A.java:7)
            \t...""");
  }

  @Test
  void aStackWithoutTheApplicationIsShownUpToALimit() {
    String text = report(runs(MAIN, numbered("java.x.Y.m", 30))).toString();
    assertThat(text).contains("with no method of the application on its stack");
    assertThat(text).endsWith("at java.x.Y.m13(A.java:7)\n\t...");
  }

  @ParameterizedTest
  @CsvSource({
    "java.io.FileInputStream, -2, is doing I/O",
    "sun.nio.ch.Net, -2, is doing I/O",
    "java.io.BufferedReader, 7, is computing",
    "java.util.zip.Inflater, -2, is computing"
  })
  void onlyANativeCallOfTheIoPackagesIsIo(String type, int line, String doing) {
    List<StackTraceElement> stack =
        List.of(new StackTraceElement(type, "read", null, line), stack("app.A.click").get(0));
    assertThat(report(with(runs(MAIN), stack)).summary()).contains("it " + doing + " in app.A");
  }

  @Test
  void aPlaceWithoutALineNumberIsNamedWithoutOne() {
    List<StackTraceElement> stack = List.of(new StackTraceElement("app.A", "click", null, -1));
    assertThat(report(with(runs(MAIN), stack)).summary()).endsWith("computing in app.A.click.");
  }

  @Test
  void theLibrarysOwnSleepIsASleepAndItsWaitIsNot() {
    String inside = "org.tthread.internal.waiting.Wait.sleep";
    assertThat(
            report(waits(MAIN, inside, "org.tthread.classes.TThread.sleep", "app.A.click"))
                .toString())
        .contains("it sleeps in app.A.click")
        .doesNotContain("no owner", inside);
    assertThat(
            report(waits(MAIN, inside, "org.tthread.kernel.Event.waitFor", "app.A.click"))
                .toString())
        .contains("it waits in org.tthread.kernel.Event.waitFor, called in", "no owner");
  }

  @Test
  void anEndedHolderAndABareWaitAreNamed() {
    ThreadNode ended = node(2, Thread.State.TERMINATED, null);
    assertThat(report(locks(MAIN, 2, "app.A.click"), ended).toString())
        .contains("thread \"t2\" has ended");
    assertThat(report(waits(MAIN, "app.A.click")).summary()).contains("it waits in app.A.click");
  }

  @Test
  void aHolderThatTheWaitNamesIsNotNamedTwiceAndAHintIsGivenOnce() {
    WaitMode mode = new WaitMode(false, true, WakesFor.NOTHING);
    LongFunction<WaitInfo> end =
        id ->
            new WaitInfo(
                WaitKind.WORK,
                "the end of thread \"t" + id + '"',
                "is being waited for",
                List.of(id),
                false,
                mode,
                5,
                "Wake it");
    FreezeReport report =
        report(
            node(MAIN, Thread.State.WAITING, end.apply(2), "app.A.click"),
            node(2, Thread.State.WAITING, end.apply(3), "app.A.job"),
            runs(3, "app.A.work"));
    assertThat(report.summary()).contains("the end of thread \"t2\" in app.A.click");
    assertThat(report.toString()).containsOnlyOnce("\nWake it.\n");
  }

  @ParameterizedTest
  @CsvSource({"6, 0", "7, 1", "20, 14"})
  void aLongChainIsShownByItsEnds(int length, int leftOut) {
    ThreadNode[] chain = new ThreadNode[length];
    Arrays.setAll(
        chain, i -> i + 1 < length ? locks(i + 1, i + 2, "app.A.m") : runs(i + 1, "app.A.last"));
    List<String> lines =
        report(chain).toString().lines().filter(line -> line.startsWith("  ")).toList();
    assertThat(lines.subList(0, 5))
        .extracting(line -> Integer.valueOf(line.replaceAll("^  thread \"t(\\d+).*", "$1")))
        .containsExactly(2, 3, 4, length - 1, length);
    assertThat(lines.subList(5, lines.size()))
        .isEqualTo(
            leftOut == 0
                ? List.of()
                : List.of("  (" + leftOut + " more threads of this chain are left out)"));
  }

  @ParameterizedTest
  @CsvSource({"6, ''", "9, '\n  and 3 more'"})
  void aLongCycleIsCut(int length, String rest) {
    ThreadNode[] ring = new ThreadNode[length];
    Arrays.setAll(ring, i -> locks(i + 1, (i + 1) % length + 1, "app.A.m"));
    assertThat(report(ring).toString())
        .contains("\"t6\" holds it and waits for lock " + (6 % length + 1) + rest + "\nthread");
  }

  @ParameterizedTest
  @CsvSource({"3, '\"t4\", RUNNABLE'", "5, '\"t4\" and 2 more, RUNNABLE'"})
  void aCrowdWithOneStackIsNamedByThree(int size, String ending) {
    ThreadNode[] nodes = new ThreadNode[1 + size];
    Arrays.setAll(nodes, i -> i == 0 ? waits(MAIN, LATCH, "app.A.m") : runs(i + 1, "app.A.job"));
    assertThat(report(nodes).toString()).contains("\"t2\", thread \"t3\", thread " + ending);
  }

  @ParameterizedTest
  @CsvSource({
    "33, 'in app.A.job33(A.java:7)'",
    "35, 'job33(A.java:7)\nand 2 more with other stacks'"
  })
  void fiveSuspectsGetAStackAndMoreALine(int suspects, String ending) {
    ThreadNode[] nodes = new ThreadNode[1 + suspects];
    Arrays.setAll(
        nodes, i -> i == 0 ? waits(MAIN, LATCH, "app.A.m") : runs(i + 1, "app.A.job" + i));
    assertThat(report(nodes).toString())
        .contains("\tat app.A.job5(A.java:7)\nthread \"t7\" in app.A.job6(A.java:7)\n")
        .endsWith(ending);
  }

  @Test
  void samplesAreShownForAThreadThatMovesEvenIfItWasCaughtWaiting() {
    ThreadNode main = waits(MAIN, LATCH, "app.A.poll", "app.A.click");
    List<StackTraceElement> parse = stack("app.A.parse", "app.A.click");
    assertThat(sampled(List.of(main.stack(), parse, parse), List.of(main)).toString())
        .contains(
            "Where the time goes (3 samples):\n  67 % in app.A.parse\n  33 % in app.A.poll, at "
                + LATCH);
  }

  @Test
  void samplesWithNothingInCommonAreToldByTheFirst() {
    ThreadNode main = runs(MAIN, "app.A.click");
    assertThat(sampled(List.of(main.stack(), stack("app.A.paint")), List.of(main)).summary())
        .contains("is computing in app.A.click");
  }

  @Test
  void aWaiterThatIsCaughtBetweenTwoSleepsStillHasItsSuspects() {
    WaitInfo event =
        new WaitInfo(
            WaitKind.SIGNAL,
            "the event",
            "",
            List.of(),
            false,
            new WaitMode(false, false, WakesFor.NOTHING),
            -1,
            null);
    assertThat(
            report(
                    node(MAIN, Thread.State.RUNNABLE, event, "app.Form.load"),
                    runs(2, "app.Loader.parse"))
                .toString())
        .contains("waits for the event", "has no owner", "app.Loader.parse")
        .doesNotContain("Where the time goes");
  }
}
