package org.tthread.classes.pascal;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.tests.support.Await;

final class NestedWaitFor extends Scenario {
  TThread inner;

  class TOuter extends TThread {
    @Override
    protected void execute() {
      synchronize(this::awaitInner);
    }

    void awaitInner() {
      say("outer call begins");
      inner.waitFor();
      say("outer call ends");
    }
  }

  class TInner extends TThread {
    @Override
    protected void execute() {
      synchronize(line("inner call"));
    }
  }

  @Override
  void main() {
    TThread outer = TThread.create(TOuter::new);
    Await.until("the outer call is pending", () -> Classes.getBacklog() == 1);
    inner = TThread.create(TInner::new);
    Await.until("the inner call is pending", () -> Classes.getBacklog() == 2);
    outer.waitFor();
  }
}
