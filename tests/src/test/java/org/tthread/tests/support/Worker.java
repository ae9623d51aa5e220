package org.tthread.tests.support;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.tthread.classes.TThread;

/** A suspended thread with a given body, which notes the hooks that are called on it. */
public class Worker extends TThread {
  /** The body of a worker. */
  public interface Body {
    void run(Worker self) throws Exception;
  }

  public final List<String> hooks = new CopyOnWriteArrayList<>();
  private final Body body;

  public Worker(Body body) {
    super(true);
    this.body = body;
  }

  public static Worker started(Body body) {
    Worker worker = new Worker(body);
    worker.start();
    return worker;
  }

  @Override
  protected void execute() throws Exception {
    hooks.add("execute");
    body.run(this);
  }

  @Override
  protected void terminatedSet() {
    hooks.add("terminatedSet");
  }

  @Override
  protected void destroy() {
    hooks.add("destroy");
  }
}
