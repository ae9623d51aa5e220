package org.tthread.classes;

/** The thread behind {@link TThread#createAnonymousThread}. */
final class AnonymousThread extends TThread {
  private final Runnable body;

  AnonymousThread(Runnable body) {
    super(true);
    this.body = body;
    setFreeOnTerminate(true);
  }

  @Override
  protected void execute() {
    body.run();
  }
}
