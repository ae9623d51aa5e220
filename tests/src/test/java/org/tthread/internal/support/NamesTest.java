package org.tthread.internal.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Logs;

class NamesTest {
  @RegisterExtension final Logs logs = new Logs();

  @Test
  void whatCouldEndANameIsEscaped() {
    assertThat(Names.quote("a\r\n\t\"b\" C:\\é")).isEqualTo("\"a\\r\\n\\t\\\"b\\\" C:\\é\"");
    for (int c : new int[] {0, 0x1B, 0x7F, 0x85, 0x2028, 0x202E, 0x2066, 0x2069}) {
      assertThat(Names.quote(Character.toString(c))).isEqualTo("\"\\u%04x\"", c);
    }
    for (int c : new int[] {' ', 0x2027, 0x202F, 0x2065, 0x206A, 0x1F600}) {
      assertThat(Names.quote(Character.toString(c))).isEqualTo("\"%c\"", c);
    }
  }

  @Test
  void threadsAndObjectsAreNamedOrNumbered() {
    Thread named = new Thread("a\nb");
    assertThat(Names.of(List.of(named, named))).isEqualTo("thread \"a\\nb\", thread \"a\\nb\"");
    assertThat(Names.ofThread("", 7)).isEqualTo("thread #7");
    assertThat(Names.of("Lock", "a\nb", this)).isEqualTo("Lock \"a\\nb\"");
    assertThat(Names.of("Lock", null, this)).isEqualTo("Lock@%x", System.identityHashCode(this));
    assertThat(Names.heldBy(named)).isEqualTo("it is held by thread \"a\\nb\"");
    assertThat(Names.heldBy(null)).isEqualTo("no thread holds it");
    assertThat(Names.freed("it"))
        .hasMessage("Cannot use it on %s: it has been freed", Names.of(Thread.currentThread()));
  }

  @Test
  void aCrashedThreadsNameStaysOnItsLine() {
    TThread worker =
        TThread.createAnonymousThread(
            () -> {
              throw new IllegalStateException();
            });
    worker.setThreadName("a\nb");
    worker.start();
    worker.waitFor();
    assertThat(logs.errors()).singleElement().asString().contains("of thread \"a\\nb\"");
  }
}
