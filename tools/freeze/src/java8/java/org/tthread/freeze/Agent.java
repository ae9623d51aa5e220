package org.tthread.freeze;

/**
 * What {@code -javaagent} starts. It is compiled for Java 8 and lets nothing escape, because a
 * failure here would keep the program from starting.
 */
public final class Agent {
  private Agent() {}

  /**
   * Starts the watch.
   *
   * @param options what follows the jar's name and an equals sign; null if nothing does
   */
  public static void premain(String options) {
    try {
      Class.forName(Agent.class.getName() + "Watch")
          .getDeclaredMethod("start", String.class)
          .invoke(null, options == null ? "" : options);
    } catch (UnsupportedClassVersionError e) {
      System.err.println("tthread-freeze: not watching, since it needs Java 17 or later");
    } catch (Throwable e) {
      System.err.println(
          "tthread-freeze: not watching: " + (e.getCause() == null ? e : e.getCause()));
    }
  }
}
