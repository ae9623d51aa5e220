package org.tthread.classes.pascal;

import org.tthread.classes.EListError;
import org.tthread.classes.TDuplicates;
import org.tthread.classes.TThreadList;

final class ThreadListDuplicates extends Scenario {
  final TThreadList<Runnable> list = new TThreadList<>();

  void count() {
    say("count " + list.lockList().size());
    list.unlockList();
  }

  @Override
  void main() {
    Runnable item = line("item");
    list.add(item);
    list.add(item);
    count();
    list.setDuplicates(TDuplicates.ACCEPT);
    list.add(item);
    count();
    list.setDuplicates(TDuplicates.ERROR);
    try {
      list.add(item);
    } catch (EListError e) {
      say("EListError");
    }
    list.remove(item);
    count();
  }
}
