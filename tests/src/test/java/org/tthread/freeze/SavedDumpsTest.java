package org.tthread.freeze;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader of dumps, on made-up ones in each format. {@link CommandTest} has the JDK's own. */
class SavedDumpsTest {
  private static final String EDT_BOTTOM =
      "\tat java.awt.EventDispatchThread.run(EventDispatchThread.java:90)\n";

  /** One deadlock, as each tool writes it. */
  static List<String> deadlocks() {
    String click = "\tat app.Form.click(Form.java:12)\n";
    String save = "\tat app.Store.save(Store.java:34)\n";
    return List.of(
        String.join(
            "",
            "\"AWT-EventQueue-0\" #20 [77] prio=6 os_prio=0 cpu=1,5ms tid=0x01 nid=77 waiting for monitor entry  [0x0]\n   java.lang.Thread.State: BLOCKED (on object monitor)\n",
            "\tat app.Form.click(my.app@1.0/Form.java:12)\n\t- waiting to lock <0x00a1> (a app.Store)\n\t- locked <0x00b2> (a app.Form)\n",
            EDT_BOTTOM,
            "\n\"the \"saver\"\" #21 prio=5 tid=0x02 nid=0x4e waiting for monitor entry\n   java.lang.Thread.State: BLOCKED (on object monitor)\n",
            save,
            "\t- waiting to lock <0x00b2> (a app.Form)\n\t- locked <0x00a1> (a app.Store)\n"),
        String.join(
            "", // Java 5
            "\"AWT-EventQueue-0\" prio=1 tid=0x01 nid=0x4d waiting for monitor entry [0x1..0x2]\n",
            click,
            "\t- waiting to lock <0xa1> (a app.Store)\n\t- locked <0xb2> (a app.Form)\n",
            "\n\"the \"saver\"\" daemon prio=1 tid=0x02 nid=0x4e waiting for monitor entry\n",
            save,
            "\t- waiting to lock <0xb2> (a app.Form)\n\t- locked <0xa1> (a app.Store)\n"),
        String.join(
            "", // IntelliJ
            "\"AWT-EventQueue-0 2020.1\" prio=0 tid=0x0 nid=0x0 blocked\n     java.lang.Thread.State: BLOCKED\n on app.Store@a1 owned by \"the \"saver\"\" Id=21\n",
            click,
            "\n\"the \"saver\"\" prio=0 tid=0x0 nid=0x0 blocked\n     java.lang.Thread.State: BLOCKED\n on app.Form@b2 owned by \"AWT-EventQueue-0 2020.1\" Id=20\n",
            save),
        String.join(
            "", // ThreadInfo
            "\"AWT-EventQueue-0\" prio=6 Id=20 BLOCKED on app.Store@a1 owned by \"the \"saver\"\" Id=21\n\tat app//app.Form.click(Form.java:12)\n",
            "\n\"the \"saver\"\" Id=21 BLOCKED on app.Form@b2 owned by \"AWT-EventQueue-0\" Id=20\n",
            save),
        String.join(
            "", // Thread.dump_to_file
            "#20 \"AWT-EventQueue-0\" BLOCKED 2026-01-01T00:00:00Z\n",
            click,
            "\t- waiting to lock <app.Store@a1>\n\t- locked <app.Form@b2>\n",
            "\n#21 \"the \"saver\"\" BLOCKED 2026-01-01T00:00:00Z\n",
            save,
            "\t- waiting to lock <app.Form@b2>\n\t- locked <app.Store@a1>\n"));
  }

  private static String idle(String name) {
    return "\""
        + name
        + "\" #20 prio=6 tid=0x1 nid=0x2 waiting on condition\n\tat java.lang.Object.wait(Native Method)\n\tat java.awt.EventQueue.getNextEvent(EventQueue.java:1)\n"
        + EDT_BOTTOM
        + "\n";
  }

  private static String busy(String method) {
    return "\"AWT-EventQueue-0\" #20 prio=6 tid=0x1 nid=0x2 runnable\n\tat app.A."
        + method
        + "(A.java:1)\n"
        + EDT_BOTTOM
        + "\n";
  }

  private static String explain(byte[] bytes) throws IOException {
    return SavedDumps.explain(DumpFile.read(new ByteArrayInputStream(bytes)));
  }

  @ParameterizedTest
  @MethodSource("deadlocks")
  void aDeadlockIsFoundHoweverTheFileWasSaved(String dump) throws IOException {
    String report = SavedDumps.explain(dump);
    assertThat(report)
        .contains(
            "app.Form.click(Form.java:12)",
            "Deadlock:",
            "thread \"the \\\"saver\\\"\" holds monitor app.Store@a1",
            "app.Store.save(Store.java:34)");
    for (byte[] saved :
        List.of(
            dump.replace("\n", "\r\n").getBytes(UTF_16),
            dump.getBytes(UTF_16LE),
            ("\ufeff" + dump.replace("\t", "\u00a0\u00a0")).getBytes(UTF_8),
            dump.replace("\t", "    ").replaceAll("(?m)^", "> > ").getBytes(UTF_8),
            dump.replace("\t", "#011")
                .replaceAll("(?m)^", "Jan 1 10:00:00 app[7]: ")
                .getBytes(UTF_8),
            ("starting\n" + dump + "\njava.io.IOException: x\n\tat app.Other.m(Other.java:1)\n")
                .getBytes(UTF_8))) {
      assertThat(explain(saved)).isEqualTo(report);
    }
  }

  @Test
  void aMonitorThatItsThreadWaitsOnHasNoOwner() throws IOException {
    String dump =
        deadlocks()
            .get(1)
            .replace(
                "monitor entry\n\tat app.Store",
                "x\n\tat java.lang.Object.wait(Native Method)\n\tat app.Store")
            .replace("waiting to lock <0xb2> (a app.Form)", "waiting on <0xa1> (a app.Store)");
    assertThat(SavedDumps.explain(dump))
        .contains("waits for monitor app.Store@a1 in")
        .doesNotContain("Deadlock");
  }

  @Test
  void severalDumpsAreSamples() throws IOException {
    assertThat(SavedDumps.explain(busy("load").repeat(4) + busy("show") + idle("AWT-EventQueue-0")))
        .contains("was busy in 5 of 6 dumps: it is computing in app.A.load");
    assertThat(SavedDumps.explain(idle("renamed").repeat(2))).contains("is idle in all 2 dumps");
  }

  @Test
  void aLogLineInsideAStackDoesNotEndIt() throws IOException {
    assertThat(
            SavedDumps.explain(
                idle("AWT-EventQueue-0").replace("Method)\n", "Method)\nWARN IOException\n")))
        .contains("is idle");
  }

  @Test
  void aDeadlockThatSparesTheMainThreadIsMentioned() throws IOException {
    assertThat(
            SavedDumps.explain(
                idle("AWT-EventQueue-0") + deadlocks().get(1).replace("AWT-EventQueue-0", "other")))
        .contains("is idle", "Other threads are deadlocked", "app.Store.save");
  }

  @Test
  void whatCannotBeExplainedIsRefusedClearly() {
    assertThatThrownBy(() -> SavedDumps.explain("")).hasMessageContaining("no thread dump");
    assertThatThrownBy(() -> SavedDumps.explain("\"main\" #1 prio=5\n\tat app.A.main(A.java:1)"))
        .hasMessageContaining("no event dispatch thread");
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 0;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return length;
          }
        };
    assertThatThrownBy(() -> DumpFile.read(endless)).hasMessageContaining("limit of 64 MB");
  }

  /** Anything quadratic would outlast the test's timeout. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"t%1$d\" #%1$d BLOCKED\nat a.B.m(B.java:1)\n- waiting to lock <0x%2$d> (a a.B)\n- locked <0x%1$d> (a a.B)\n",
        "\"t%1$d\" #%1$d WAITING\nat java.lang.Thread.join(T.java:1)\n- waiting on <0x%1$d> (a a.B)\nat a.B.run(B.java:1)\n",
        "at a.B.m%1$d(B.java:1)\n"
      })
  void aHugeDumpIsReadInLinearTime(String part) throws IOException {
    StringBuilder dump =
        new StringBuilder(
            busy("load").replace(EDT_BOTTOM + "\n", "- waiting to lock <0x1> (a a.B)\n"));
    for (int i = 1; i < 60_000; i++) {
      dump.append(part.formatted(i, i + 1));
    }
    assertThat(SavedDumps.explain(dump.toString()).lines()).hasSizeBetween(2, 100);
  }

  @Test
  void aDamagedDumpGetsAReportOrARefusal() {
    Random random = new Random(Long.getLong("seed", 1));
    String all = String.join("\n", deadlocks()) + idle("x") + busy("y");
    int explained = 0;
    for (int round = 0; round < (Boolean.getBoolean("long") ? 300_000 : 3000); round++) {
      StringBuilder text = new StringBuilder(deadlocks().get(round % deadlocks().size()));
      for (int edits = random.nextInt(12); edits >= 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int from = random.nextInt(all.length() - 200);
        int length = random.nextInt(random.nextBoolean() ? 3 : 200);
        text.replace(at, at + random.nextInt(8), all.substring(from, from + length));
      }
      try {
        assertThat(SavedDumps.explain(text.toString())).startsWith("The main thread");
        explained++;
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("thread dump");
      } catch (RuntimeException e) {
        throw new AssertionError(text.toString(), e);
      }
    }
    assertThat(explained).isGreaterThan(1000);
  }
}
