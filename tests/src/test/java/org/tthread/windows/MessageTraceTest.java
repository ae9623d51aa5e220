package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tthread.windows.Messages.HWND_THREAD_ONLY;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_ALLEVENTS;
import static org.tthread.windows.Messages.QS_ALLINPUT;
import static org.tthread.windows.Messages.QS_POSTMESSAGE;
import static org.tthread.windows.Messages.QS_SENDMESSAGE;
import static org.tthread.windows.Messages.SMTO_NORMAL;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.dispatchMessage;
import static org.tthread.windows.Messages.getMessage;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.postQuitMessage;
import static org.tthread.windows.Messages.postThreadMessage;
import static org.tthread.windows.Messages.sendMessage;
import static org.tthread.windows.Messages.sendMessageTimeout;
import static org.tthread.windows.Messages.sendNotifyMessage;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.createEvent;
import static org.tthread.windows.Windows.getCurrentThreadId;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;
import static org.tthread.windows.Windows.setLastError;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.tthread.kernel.Waitable;
import org.tthread.tests.support.Await;

/** Replays the message calls recorded under Wine. The README in conformance/ gives the format. */
class MessageTraceTest {
  private static final long LPARAM = 1000;
  private static final Map<String, Integer> MASKS =
      Map.of(
          "posts",
          QS_POSTMESSAGE,
          "sends",
          QS_SENDMESSAGE,
          "events",
          QS_ALLEVENTS,
          "input",
          QS_ALLINPUT);

  @Test
  void everyCaseGivesTheRecordedAnswers() throws Exception {
    String[] cases;
    try (InputStream in = getClass().getResourceAsStream("/conformance/win32/messages.txt")) {
      cases = new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\\R\\R");
    }
    assertThat(cases).hasSize(200);
    // Side by side, since a sender takes a while to notice that its receiver's thread has ended.
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try {
      List<Callable<Void>> replays = new ArrayList<>();
      for (String text : cases) {
        boolean managed = replays.size() % 3 == 0;
        replays.add(
            () -> {
              new Replay(managed).run(text.lines().toList());
              return null;
            });
      }
      assertThat(pool.invokeAll(replays)).allSatisfy(Future::get);
    } finally {
      pool.shutdown();
    }
  }

  private static final class Player {
    final Actor actor;
    final TMessage found = new TMessage();
    final long id;

    Player(boolean managed) throws Exception {
      actor = new Actor(managed);
      id = answer(begin(Windows::getCurrentThreadId));
    }

    <T> Future<T> begin(Callable<T> call) {
      FutureTask<T> task = new FutureTask<>(call);
      actor.submit(task);
      return task;
    }
  }

  private static <T> T answer(Future<T> call) throws Exception {
    return call.get(Await.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  private static final class Replay {
    private final boolean managed;
    private final Map<String, Player> players = new ConcurrentHashMap<>();
    private final Map<String, HWND> windows = new ConcurrentHashMap<>();
    private final Map<String, Player> owners = new ConcurrentHashMap<>();
    private final Map<String, Future<String>> blocked = new HashMap<>();
    private final List<String> handled = new CopyOnWriteArrayList<>();
    private long endedId;

    Replay(boolean managed) {
      this.managed = managed;
    }

    void run(List<String> lines) throws Exception {
      for (String name : List.of("t0", "t1", "t2")) {
        players.put(name, new Player(managed));
      }
      replace("t0");
      List<String> expected = new ArrayList<>();
      for (String line : lines.subList(1, lines.size())) {
        String where = lines.get(0) + ": " + line;
        String[] sides = line.split(" => ", -1);
        String[] words = sides[0].split(" ", -1);
        if (words[1].equals("handles")) {
          expected.add(line);
          Await.until(where, () -> handled.size() >= expected.size());
        } else if (words[1].equals("wakes")) {
          assertThat(answer(blocked.remove(words[0])).replaceAll("error .*", "fails"))
              .as(where)
              .isEqualTo(sides[1]);
        } else {
          assertThat(handled).as("before %s", where).isEqualTo(expected);
          assertThat(blocked.values()).as("before %s", where).noneMatch(Future::isDone);
          assertThat(play(words, sides[1].equals("blocks"))).as(where).isEqualTo(sides[1]);
        }
      }
      players.values().forEach(player -> player.actor.exit());
      assertThat(handled).as(lines.get(0)).isEqualTo(expected);
    }

    private void replace(String name) throws Exception {
      Player old = players.put(name, new Player(managed));
      old.actor.exit();
      endedId = old.id;
    }

    private String play(String[] words, boolean shouldBlock) throws Exception {
      if (words[1].equals("exit")) {
        replace(words[0]);
        return "ok";
      }
      Player player = players.get(words[0]);
      Future<String> call = player.begin(() -> call(player, words));
      if (!shouldBlock) {
        return answer(call);
      }
      Future<Integer> arrival =
          owners
              .get(words[2])
              .begin(() -> msgWaitForMultipleObjects(null, false, INFINITE, QS_SENDMESSAGE));
      assertThat(answer(arrival)).isZero();
      blocked.put(words[0], call);
      return "blocks";
    }

    private String call(Player player, String[] words) {
      setLastError(0);
      HWND hwnd =
          words.length < 3 ? null : words[2].equals("!") ? HWND_THREAD_ONLY : windows.get(words[2]);
      IntUnaryOperator arg = i -> Integer.parseInt(words[i]);
      return switch (words[1]) {
        case "create" -> {
          windows.put(words[2], allocateHWnd(this::handle));
          owners.put(words[2], player);
          yield "ok";
        }
        case "destroy" -> status(deallocateHWnd(hwnd));
        case "post" -> status(postMessage(hwnd, arg.applyAsInt(3), arg.applyAsInt(4), LPARAM));
        case "post-thread" -> {
          long id = words[2].equals("ended") ? endedId : players.get(words[2]).id;
          yield status(postThreadMessage(id, arg.applyAsInt(3), arg.applyAsInt(4), LPARAM));
        }
        case "quit" -> {
          postQuitMessage(arg.applyAsInt(2));
          yield "ok";
        }
        case "look", "take" -> {
          int flags = words[1].equals("take") ? PM_REMOVE : PM_NOREMOVE;
          boolean got =
              peekMessage(player.found, hwnd, arg.applyAsInt(3), arg.applyAsInt(4), flags);
          yield got ? describe(player.found) : unlessError("none");
        }
        case "get" -> {
          boolean got = getMessage(player.found, hwnd, arg.applyAsInt(3), arg.applyAsInt(4));
          yield unlessError(describe(player.found) + (got ? "" : " false"));
        }
        case "dispatch" -> unlessError(dispatchMessage(player.found));
        case "poll" -> {
          Waitable[] event =
              words[3].equals("-") ? null : Win32.list(createEvent(true, words[3].equals("set")));
          yield unlessError(
              msgWaitForMultipleObjects(event, words[2].equals("all"), 0, MASKS.get(words[4])));
        }
        case "send" -> unlessError(sendMessage(hwnd, arg.applyAsInt(3), arg.applyAsInt(4), LPARAM));
        case "send-timeout" ->
            unlessError(
                sendMessageTimeout(
                        hwnd,
                        arg.applyAsInt(3),
                        arg.applyAsInt(4),
                        LPARAM,
                        SMTO_NORMAL,
                        arg.applyAsInt(5))
                    .orElse(0));
        case "send-notify" ->
            status(sendNotifyMessage(hwnd, arg.applyAsInt(3), arg.applyAsInt(4), LPARAM));
        default -> throw new AssertionError(words[1]);
      };
    }

    private void handle(TMessage message) {
      String thread = nameIn(players, player -> player.id == getCurrentThreadId());
      handled.add(thread + " handles => " + describe(message));
      message.result = message.wParam + message.lParam;
    }

    private String describe(TMessage message) {
      return nameIn(windows, hwnd -> hwnd == message.hwnd)
          + " "
          + message.msg
          + " "
          + message.wParam;
    }
  }

  private static <T> String nameIn(Map<String, T> names, Predicate<T> wanted) {
    return names.keySet().stream()
        .filter(name -> wanted.test(names.get(name)))
        .findAny()
        .orElse("-");
  }

  private static String status(boolean succeeded) {
    return succeeded ? "ok" : "error " + getLastError();
  }

  private static String unlessError(Object answer) {
    return getLastError() == 0 ? answer.toString() : status(false);
  }
}
