package org.tthread.internal.threads;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.tthread.tests.support.Contention;
import org.tthread.tests.support.Threads;

class InterruptScopeLockingTest {
  @RegisterExtension final Threads threads = new Threads();

  @Test
  void eachStepWaitsForTheOneInProgress() {
    InterruptScope scope = new InterruptScope();
    Contention.assertHeldBack(threads, scope, () -> scope.open(false));
    Contention.assertHeldBack(threads, scope, scope::close);
    Contention.assertHeldBack(threads, scope, scope::interrupt);
  }
}
