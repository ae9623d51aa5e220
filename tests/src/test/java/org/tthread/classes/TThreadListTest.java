package org.tthread.classes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Threads;

class TThreadListTest {
  @RegisterExtension final Threads threads = new Threads();

  private final TThreadList<Integer> list = new TThreadList<>();

  @Test
  void lockListGivesTheLiveListAndKeepsOthersOut() {
    List<Integer> live = list.lockList();
    list.add(7);
    live.add(0);
    Thread adder = threads.startBlocked("adder", () -> list.add(9));
    list.remove(0);
    assertThat(live).containsExactly(7);
    list.unlockList();
    threads.join(adder);
    assertThat(list.lockList()).containsExactly(7, 9);
    list.clear();
    assertThat(live).isEmpty();
  }

  @Test
  void misuseThrows() {
    assertThatThrownBy(list::unlockList).isInstanceOf(IllegalMonitorStateException.class);
    list.lockList();
    assertThatThrownBy(list::free).isInstanceOf(IllegalStateException.class);
    list.unlockList();
    list.close();
    assertThatThrownBy(() -> list.add(1)).isInstanceOf(IllegalStateException.class);
  }
}
