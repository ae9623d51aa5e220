package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.closeHandle;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.createMutex;
import static org.tthread.windows.Windows.createSemaphore;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.initializeCriticalSection;
import static org.tthread.windows.Windows.leaveCriticalSection;
import static org.tthread.windows.Windows.pulseEvent;
import static org.tthread.windows.Windows.releaseMutex;
import static org.tthread.windows.Windows.releaseSemaphore;
import static org.tthread.windows.Windows.resetEvent;
import static org.tthread.windows.Windows.setEvent;
import static org.tthread.windows.Windows.tryEnterCriticalSection;
import static org.tthread.windows.Windows.waitForMultipleObjects;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.kernel.CriticalSection;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;

/** Replays the calls recorded under Wine. The README in conformance/ gives the format. */
class TraceTest {
  private final Map<String, Waitable> objects = new HashMap<>();
  private final Map<String, Actor> actors = new HashMap<>();
  private final Map<String, Future<String>> blocked = new HashMap<>();
  private CriticalSection section = initializeCriticalSection();

  @ParameterizedTest(name = "on TThreads: {0}")
  @ValueSource(booleans = {false, true})
  void everyCaseGivesTheRecordedAnswers(boolean managed) throws Exception {
    String[] cases;
    try (InputStream in = getClass().getResourceAsStream("/conformance/win32/traces.txt")) {
      cases = new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\R\\R");
    }
    assertThat(cases).hasSize(300);
    for (String text : cases) {
      List<String> lines = text.lines().toList();
      try {
        for (String line : lines.subList(1, lines.size())) {
          String[] sides = line.split(" => ", -1);
          String[] words = sides[0].split(" ", -1);
          if (sides.length == 1) {
            objects.put(words[1], declare(words));
          } else {
            assertThat(play(words, sides[1].equals("blocks"), managed))
                .as("%s: %s", lines.get(0), line)
                .isEqualTo(sides[1]);
          }
        }
        assertThat(blocked.values()).as(lines.get(0)).noneMatch(Future::isDone);
      } finally {
        endCase();
      }
    }
  }

  private void endCase() {
    objects.values().forEach(object -> closeHandle(object)); // Releases whoever is still blocked.
    actors.values().forEach(Actor::exit);
    objects.clear();
    actors.clear();
    blocked.clear();
    section = initializeCriticalSection();
  }

  private static Waitable declare(String[] words) {
    return switch (words[0]) {
      case "event" -> createEvent(words[2].equals("manual"), words[3].equals("set"));
      case "mutex" -> createMutex(false);
      case "semaphore" -> createSemaphore(Integer.parseInt(words[2]), Integer.parseInt(words[3]));
      default -> throw new AssertionError(words[0]);
    };
  }

  private String play(String[] words, boolean shouldBlock, boolean managed) throws Exception {
    String name = words[0];
    Actor actor = actors.computeIfAbsent(name, unused -> new Actor(managed));
    if (words[1].equals("exit")) {
      actors.remove(name).exit();
      return "ok";
    }
    if (words[1].equals("wakes")) {
      return answer(blocked.remove(name));
    }
    assertThat(blocked.values()).as("woken too early").noneMatch(Future::isDone);
    FutureTask<String> call = new FutureTask<>(() -> call(words));
    actor.submit(call);
    if (shouldBlock) {
      Await.until(name + " blocks", () -> call.isDone() || actor.isBlocked());
      if (!call.isDone()) {
        blocked.put(name, call);
        return "blocks";
      }
    }
    return answer(call);
  }

  private static String answer(Future<String> call) throws Exception {
    return call.get(Await.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  private String call(String[] words) {
    Waitable[] handles = Arrays.stream(words).skip(2).map(objects::get).toArray(Waitable[]::new);
    return switch (words[1]) {
      case "set" -> status(setEvent(handles[0]));
      case "reset" -> status(resetEvent(handles[0]));
      case "pulse" -> status(pulseEvent(handles[0]));
      case "release" ->
          words.length == 3
              ? status(releaseMutex(handles[0]))
              : number(releaseSemaphore(handles[0], Integer.parseInt(words[3])));
      case "poll-any", "poll-all", "wait-any", "wait-all" ->
          number(
              waitForMultipleObjects(
                  handles, words[1].endsWith("all"), words[1].startsWith("poll") ? 0 : INFINITE));
      case "try" -> tryEnterCriticalSection(section) ? number(section.getRecursionCount()) : "busy";
      case "leave" -> {
        leaveCriticalSection(section);
        yield "ok";
      }
      default -> throw new AssertionError(words[1]);
    };
  }

  private static String status(boolean succeeded) {
    return succeeded ? "ok" : "error " + getLastError();
  }

  private static String number(int result) {
    return result < 0 ? status(false) : Integer.toString(result);
  }
}
