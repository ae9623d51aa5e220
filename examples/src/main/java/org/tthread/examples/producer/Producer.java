package org.tthread.examples.producer;

import org.tthread.classes.Classes;
import org.tthread.classes.TThread;
import org.tthread.syncobjs.TEvent;

/** The port of {@code producer.pas}, in the same order. Both print the same. */
public final class Producer {
  private static final int COUNT = 5;

  private Producer() {}

  /** Holds one item. The two auto-reset events make its users take turns. */
  private static final class TSlot implements AutoCloseable {
    private final TEvent empty = new TEvent(false, true);
    private final TEvent full = new TEvent(false, false);
    private int item;

    @Override
    public void close() {
      empty.free();
      full.free();
    }

    void put(int item) {
      empty.waitFor();
      this.item = item;
      full.setEvent();
    }

    int take() {
      full.waitFor();
      int result = item;
      empty.setEvent();
      return result;
    }
  }

  private static final class TProducer extends TThread {
    private final TSlot slot;

    TProducer(TSlot slot) {
      super(false);
      this.slot = slot;
    }

    @Override
    protected void execute() {
      for (int i = 1; i <= COUNT; i++) {
        slot.put(i * i);
      }
      setReturnValue(COUNT);
    }
  }

  private static final class TConsumer extends TThread {
    private final TSlot slot;
    private int item;

    TConsumer(TSlot slot) {
      super(false);
      this.slot = slot;
    }

    @Override
    protected void execute() {
      for (int i = 1; i <= COUNT; i++) {
        item = slot.take();
        setReturnValue(getReturnValue() + item);
        synchronize(this::report);
      }
    }

    private void report() {
      String where = Classes.isMainThread() ? "the main thread" : "a worker";
      System.out.println("Consumed " + item + ", reported on " + where);
    }
  }

  public static void run() {
    Classes.initThreadSynchronization(); // Otherwise the main thread would be Swing's.
    try (TSlot slot = new TSlot();
        TProducer source = TThread.create(() -> new TProducer(slot));
        TConsumer sink = TThread.create(() -> new TConsumer(slot))) {
      // The end of a thread does not wake checkSynchronize, hence the timeout.
      while (!sink.isFinished()) {
        Classes.checkSynchronize(10);
      }
      System.out.println("Produced " + source.waitFor() + " items");
      System.out.println("Their sum is " + sink.waitFor());
    }
  }
}
