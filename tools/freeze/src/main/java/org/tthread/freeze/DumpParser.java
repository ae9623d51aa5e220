package org.tthread.freeze;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.tthread.freeze.DumpedThread.Lock;
import org.tthread.internal.analysis.ThreadGraph;

/**
 * Finds the thread dumps in a text. The formats of the JDK's tools, of {@code ThreadInfo} and of
 * IntelliJ differ in their words but not in their order, so each line is read for what it says,
 * whatever stands before it. Every pattern is linear: none gives back what it has matched.
 */
final class DumpParser {
  /** A longer line is not part of a dump. */
  private static final int MAX_LINE = 4000;

  private static final String STATE = "(NEW|RUNNABLE|BLOCKED|TIMED_WAITING|WAITING|TERMINATED)\\b";

  /** What follows a thread's name, which may itself have quotes in it. */
  private static final Pattern AFTER_NAME =
      Pattern.compile("\" (?:#\\d|daemon\\b|(?:os_)?prio=|tid=|[Ii]d=|- Thread t@)");

  /** The headings of {@code Thread.dump_to_file}, as text and as JSON, and of {@code jstack -F}. */
  private static final Pattern OTHER_HEADING =
      Pattern.compile("(#\\d++) \"(.*)\"|^\"name\": \"(.*)\"|(Thread [\\w@]++): \\(state = ");

  private static final Pattern ID =
      Pattern.compile("(?:\\bnid=|\\b[Ii]d=|^#|\\bt@)(?:0x)?+0*+(\\p{XDigit}++)");
  private static final Pattern STATE_IN_HEADING = Pattern.compile(" " + STATE);
  private static final Pattern STATE_LINE =
      Pattern.compile("(?:Thread\\.State: |\"state\": \")" + STATE);

  private static final Pattern FRAME =
      Pattern.compile(
          "(?:^(?:- |\")?+|\\bat\\s++)([^\\s(\"]++)\\(([^()]*+)\\)(?: @bci=\\d++, line=(\\d{1,9}))?+");

  /** A lambda's class has a number after a slash, and a loader or a module stands before one. */
  private static final Pattern CLASS_NUMBER = Pattern.compile("/\\d\\w*+$");

  private static final Pattern LOCK =
      Pattern.compile(
          "<(?:0x)?+0*+(\\p{XDigit}++)> \\(a ([^)\\s]++)|(?<![\\w.$\\[;])([\\w.$\\[;]++)@(\\p{XDigit}++)");

  private static final Pattern WANTS =
      Pattern.compile(
          "waiting to (?:re-)?lock|blocked on|parking to wait|\"(?:blockedOn|object)\"");
  private static final Pattern AWAITS = Pattern.compile("(?:^| )on |\"waitingOn\"");
  private static final Pattern HOLDS = Pattern.compile("(?:- ++locked ++|- ++|^\")$");
  private static final Pattern OWNER = Pattern.compile("(?:owned|held) by \"");
  private static final Pattern EXCEPTION = Pattern.compile("Exception|Error|Throwable|Caused by");

  private final Consumer<ThreadGraph> dumps;
  private final List<DumpedThread> threads = new ArrayList<>();
  private Map<String, DumpedThread> byName = new HashMap<>();

  /** A thread that comes again begins another dump. */
  private Set<String> identities = new HashSet<>();

  private @Nullable DumpedThread current;

  /** False once the stack has ended: a log's later stack traces are not this thread's. */
  private boolean takesFrames;

  private boolean afterBlankLine;

  private DumpParser(Consumer<ThreadGraph> dumps) {
    this.dumps = dumps;
  }

  static void parse(String text, Consumer<ThreadGraph> dumps) {
    DumpParser parser = new DumpParser(dumps);
    text.lines()
        .filter(line -> line.length() <= MAX_LINE)
        .map(DumpParser::plain)
        .forEach(parser::read);
    parser.endDump();
  }

  /** Undoes what mail, web pages, syslog and JSON do to a line. */
  private static String plain(String line) {
    String spaced =
        line.replace('\u00a0', ' ').replace('\t', ' ').replace("#011", " ").replace("\\/", "/");
    int start = 0;
    while (start < spaced.length() && " >\ufeff".indexOf(spaced.charAt(start)) >= 0) {
      start++;
    }
    return spaced.substring(start).stripTrailing();
  }

  private void read(String line) {
    if (line.contains("Full thread dump") || line.startsWith("\"threadDump\"")) {
      endDump();
    } else if (!line.isEmpty()
        && !readHeading(line)
        && current != null
        && !readDetail(line, current)) {
      takesFrames &= !endsStack(line, current.stack);
    }
    afterBlankLine = line.isEmpty();
  }

  /** Other output may fall into the middle of a stack, too. */
  private boolean endsStack(String line, List<StackTraceElement> stack) {
    if (stack.isEmpty()) {
      return EXCEPTION.matcher(line).find();
    }
    String last = stack.get(stack.size() - 1).getMethodName();
    return afterBlankLine || (last.matches("run|main") && EXCEPTION.matcher(line).find());
  }

  private void endDump() {
    if (!threads.isEmpty()) {
      dumps.accept(DumpedThread.toGraph(threads));
    }
    threads.clear();
    // Not clear(), which takes as long as the largest dump so far for every small one.
    byName = new HashMap<>();
    identities = new HashSet<>();
    current = null;
  }

  private boolean readHeading(String line) {
    int open = line.indexOf('"');
    Matcher after = AFTER_NAME.matcher(line);
    Matcher other = OTHER_HEADING.matcher(line);
    if (open >= 0 && !line.startsWith("owned by ", open - 9) && after.find(open + 1)) {
      begin(line.substring(open + 1, after.start()), line.substring(after.start() + 1));
    } else if (other.find()) {
      if (other.group(1) != null) {
        begin(other.group(2), other.group(1) + line.substring(other.end()));
      } else { // The states of jstack -F mean something else.
        begin(requireNonNullElse(other.group(3), other.group(4)), "");
      }
    } else if (line.endsWith("\":") && open < line.length() - 2) {
      // The JVM's summary of a deadlock repeats the stacks, but may be alone in naming an owner.
      current = byName.get(line.substring(open + 1, line.length() - 2));
      takesFrames = false;
    } else {
      return false;
    }
    return true;
  }

  private void begin(String name, String after) {
    Matcher id = ID.matcher(after);
    boolean hasId = id.find();
    String identity = hasId ? id.group(1) + ' ' + name : name;
    if ((hasId || name.startsWith("AWT-EventQueue")) && !identities.add(identity)) {
      endDump();
      identities.add(identity);
    }
    DumpedThread thread = new DumpedThread(name);
    threads.add(thread);
    byName.put(name, thread);
    current = thread;
    takesFrames = true;
    Matcher state = STATE_IN_HEADING.matcher(after);
    if (state.find()) {
      thread.state = Thread.State.valueOf(state.group(1));
    } else if (after.contains("waiting for monitor entry")) {
      thread.state = Thread.State.BLOCKED;
    }
    readLock(after, thread);
  }

  private boolean readDetail(String line, DumpedThread thread) {
    Matcher frame = FRAME.matcher(line);
    if (frame.find() && frame.group(1).lastIndexOf('.') > 0) {
      if (takesFrames) {
        thread.stack.add(frameOf(frame));
      }
      return true;
    }
    Matcher state = STATE_LINE.matcher(line);
    if (thread.stack.isEmpty() && state.find()) {
      thread.state = Thread.State.valueOf(state.group(1));
      readLock(line, thread);
      return true;
    }
    return readLock(line, thread) || line.contains("no object reference") || line.startsWith("- ");
  }

  private static StackTraceElement frameOf(Matcher frame) {
    String method = frame.group(1);
    int dot = method.lastIndexOf('.');
    String type = CLASS_NUMBER.matcher(method.substring(0, dot)).replaceFirst("");
    String place = frame.group(2).substring(frame.group(2).lastIndexOf('/') + 1);
    int colon = place.lastIndexOf(':');
    String digits = requireNonNullElse(frame.group(3), place.substring(colon + 1));
    int line = digits.matches("\\d{1,9}+") ? Integer.parseInt(digits) : -1;
    String file = colon >= 0 ? place.substring(0, colon) : line >= 0 ? "Unknown Source" : null;
    return new StackTraceElement(
        type.substring(type.lastIndexOf('/') + 1),
        method.substring(dot + 1),
        file,
        place.equals("Native Method") ? -2 : line);
  }

  private static boolean readLock(String line, DumpedThread thread) {
    Matcher owner = OWNER.matcher(line);
    boolean hasOwner = owner.find() && line.lastIndexOf('"') >= owner.end();
    if (hasOwner) {
      thread.ownerName = line.substring(owner.end(), line.lastIndexOf('"'));
    }
    Matcher found = LOCK.matcher(line);
    if (!found.find()) {
      return hasOwner;
    }
    Lock lock =
        found.group(1) != null
            ? new Lock(found.group(2), found.group(1))
            : new Lock(found.group(3), found.group(4));
    String words = line.substring(0, found.start()).replace("<", "");
    boolean wants = WANTS.matcher(words).find();
    if (wants || AWAITS.matcher(words).find()) {
      if (thread.awaited == null || thread.awaited.equals(lock)) {
        thread.awaited = lock;
        thread.wantsLock |= wants;
      }
      return true;
    }
    return HOLDS.matcher(words).find() ? thread.locked.add(lock) : hasOwner;
  }
}
