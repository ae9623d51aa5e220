package org.tthread.windows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tthread.windows.Messages.HWND_THREAD_ONLY;
import static org.tthread.windows.Messages.PM_NOREMOVE;
import static org.tthread.windows.Messages.PM_NOYIELD;
import static org.tthread.windows.Messages.PM_QS_INPUT;
import static org.tthread.windows.Messages.PM_QS_PAINT;
import static org.tthread.windows.Messages.PM_QS_POSTMESSAGE;
import static org.tthread.windows.Messages.PM_QS_SENDMESSAGE;
import static org.tthread.windows.Messages.PM_REMOVE;
import static org.tthread.windows.Messages.QS_ALLPOSTMESSAGE;
import static org.tthread.windows.Messages.QS_INPUT;
import static org.tthread.windows.Messages.QS_PAINT;
import static org.tthread.windows.Messages.QS_POSTMESSAGE;
import static org.tthread.windows.Messages.QS_SENDMESSAGE;
import static org.tthread.windows.Messages.QS_TIMER;
import static org.tthread.windows.Messages.SMTO_ABORTIFHUNG;
import static org.tthread.windows.Messages.SMTO_BLOCK;
import static org.tthread.windows.Messages.SMTO_ERRORONEXIT;
import static org.tthread.windows.Messages.SMTO_NORMAL;
import static org.tthread.windows.Messages.WM_APP;
import static org.tthread.windows.Messages.WM_CLOSE;
import static org.tthread.windows.Messages.WM_NULL;
import static org.tthread.windows.Messages.WM_USER;
import static org.tthread.windows.Messages.allocateHWnd;
import static org.tthread.windows.Messages.deallocateHWnd;
import static org.tthread.windows.Messages.defWindowProc;
import static org.tthread.windows.Messages.isWindow;
import static org.tthread.windows.Messages.peekMessage;
import static org.tthread.windows.Messages.postMessage;
import static org.tthread.windows.Messages.registerWindowMessage;
import static org.tthread.windows.Messages.sendMessageTimeout;
import static org.tthread.windows.Messages.sendNotifyMessage;
import static org.tthread.windows.Messages.translateMessage;
import static org.tthread.windows.Windows.ERROR_INVALID_PARAMETER;
import static org.tthread.windows.Windows.ERROR_TIMEOUT;
import static org.tthread.windows.Windows.INFINITE;
import static org.tthread.windows.Windows.WAIT_OBJECT_0;
import static org.tthread.windows.Windows.getLastError;
import static org.tthread.windows.Windows.msgWaitForMultipleObjects;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tthread.kernel.TWaitResult;
import org.tthread.syncobjs.TEvent;
import org.tthread.tests.support.Await;
import org.tthread.tests.support.Threads;

/** Each flag is honoured or refused; and the small calls around a message loop. */
class MessageFlagsTest {
  @RegisterExtension final Threads threads = new Threads();

  private final List<Long> seen = new CopyOnWriteArrayList<>();
  private final TMessage taken = new TMessage();

  private void note(TMessage message) {
    seen.add(message.wParam);
    message.result = message.wParam;
  }

  private static boolean wakes(int mask) {
    return msgWaitForMultipleObjects(null, false, 0, mask) == WAIT_OBJECT_0;
  }

  @Test
  void unknownFlagsAreRefused() {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          postMessage(hwnd, WM_USER, 1, 0);
          for (int flag : new int[] {4, 0x8000, 0x0200 << 16, 0x8000 << 16}) {
            assertThatIllegalArgumentException()
                .isThrownBy(() -> peekMessage(taken, null, 0, 0, PM_REMOVE | flag));
          }
          assertThatIllegalArgumentException().isThrownBy(() -> wakes(0x2000));
          assertThatIllegalArgumentException()
              .isThrownBy(() -> sendMessageTimeout(hwnd, WM_USER, 2, 0, 8, 0));
          assertThat(seen).isEmpty();
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE | PM_NOYIELD)).isTrue();
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE)).isFalse();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {PM_QS_SENDMESSAGE, PM_QS_INPUT, PM_QS_PAINT})
  void aPeekForOtherKindsLeavesPostsNewButHandlesSends(int kind) {
    threads.run(
        () -> {
          HWND hwnd = allocateHWnd(this::note);
          postMessage(hwnd, WM_USER, 1, 0);
          threads.run(() -> sendNotifyMessage(hwnd, WM_USER, 2, 0));
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE | kind)).isFalse();
          assertThat(seen).containsExactly(2L);
          assertThat(wakes(QS_POSTMESSAGE)).isTrue();
          assertThat(peekMessage(taken, null, 0, 0, PM_REMOVE | PM_QS_POSTMESSAGE)).isTrue();
        });
  }

  @Test
  void aPostWakesOnlyItsOwnMasks() {
    threads.run(
        () -> {
          postMessage(null, WM_USER, 0, 0);
          assertThat(wakes(QS_INPUT | QS_PAINT | QS_TIMER | QS_SENDMESSAGE)).isFalse();
          assertThat(wakes(0)).isFalse();
          peekMessage(taken, null, WM_APP, WM_APP, PM_NOREMOVE);
          assertThat(wakes(QS_POSTMESSAGE)).isFalse();
          assertThat(wakes(QS_ALLPOSTMESSAGE)).isTrue();
          peekMessage(taken, null, 0, 0, PM_NOREMOVE);
          assertThat(wakes(QS_ALLPOSTMESSAGE)).isFalse();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {SMTO_NORMAL, SMTO_BLOCK})
  void aSenderServesOthersUnlessItBlocks(int flags) {
    threads.run(
        () -> {
          HWND target = allocateHWnd(this::note);
          threads.run(
              () -> {
                HWND own = allocateHWnd(this::note);
                threads.run(() -> sendNotifyMessage(own, WM_USER, 1, 0));
                Win32.assertFails(
                    ERROR_TIMEOUT,
                    () ->
                        sendMessageTimeout(target, WM_USER, 2, 0, flags, Duration.ofMillis(5))
                            .isPresent());
              });
          peekMessage(taken, null, 0, 0, PM_REMOVE);
          assertThat(seen).isEqualTo(flags == SMTO_BLOCK ? List.of() : List.of(1L));
        });
  }

  @Test
  void errorOnExitFailsOnlyIfTheReceiverGoesInItsHandler() {
    threads.run(
        () -> {
          for (int flags : new int[] {SMTO_NORMAL, SMTO_ERRORONEXIT, SMTO_ABORTIFHUNG}) {
            for (boolean inHandler : new boolean[] {true, false}) {
              HWND hwnd = allocateHWnd(message -> defWindowProc(message.hwnd, message.msg, 0, 0));
              Thread sender =
                  threads.start(
                      "sender",
                      () ->
                          assertThat(
                                  sendMessageTimeout(
                                          hwnd,
                                          inHandler ? WM_CLOSE : WM_NULL,
                                          0,
                                          0,
                                          flags,
                                          INFINITE)
                                      .isEmpty())
                              .isEqualTo(inHandler && flags == SMTO_ERRORONEXIT));
              msgWaitForMultipleObjects(null, false, INFINITE, QS_SENDMESSAGE);
              peekMessage(taken, null, 0, 0, PM_REMOVE);
              deallocateHWnd(hwnd);
              threads.join(sender);
            }
          }
        });
  }

  @Test
  void onlyAThreadThatHasIgnoredNewMessagesForFiveSecondsIsHung() {
    TEvent over = new TEvent(true, false);
    Function<Consumer<HWND>, HWND> receiver =
        prepare -> {
          CompletableFuture<HWND> made = new CompletableFuture<>();
          threads.start(
              "receiver",
              () -> {
                HWND hwnd = allocateHWnd(this::note);
                prepare.accept(hwnd);
                made.complete(hwnd);
                over.waitFor();
                peekMessage(taken, null, 0, 0, PM_REMOVE);
              });
          return made.join();
        };
    HWND idle = receiver.apply(hwnd -> {});
    HWND seenIt =
        receiver.apply(
            hwnd -> {
              postMessage(hwnd, WM_USER, 0, 0);
              peekMessage(new TMessage(), null, 0, 0, PM_NOREMOVE);
            });
    HWND posted = receiver.apply(hwnd -> postMessage(hwnd, WM_USER, 0, 0));
    HWND sent = receiver.apply(hwnd -> {});
    sendNotifyMessage(sent, WM_USER, 0, 0);
    assertThat(over.waitFor(5_000)).isEqualTo(TWaitResult.TIMEOUT);
    assertThat(Stream.of(posted, sent)).allMatch(this::isHung);
    for (HWND hwnd : List.of(idle, seenIt, posted, sent)) {
      postMessage(hwnd, WM_USER, 0, 0);
    }
    assertThat(Stream.of(idle, seenIt)).noneMatch(this::isHung);
    assertThat(Stream.of(posted, sent)).allMatch(this::isHung);
    over.setEvent();
  }

  /** Whether a send without a limit gives up, rather than wait. */
  private boolean isHung(HWND hwnd) {
    Thread sender =
        threads.start(
            "sender",
            () -> {
              if (sendMessageTimeout(hwnd, WM_USER, 0, 0, SMTO_ABORTIFHUNG, INFINITE).isEmpty()) {
                assertThat(getLastError()).isEqualTo(ERROR_TIMEOUT);
              }
            });
    Await.until("it waits or ends", () -> !sender.isAlive() || Await.isBlocked(sender));
    return !sender.isAlive();
  }

  @Test
  void aNameHasOneNumberWhateverItsCase() {
    int number = registerWindowMessage("Flags.First");
    assertThat(number).isBetween(0xC000, 0xFFFF);
    assertThat(threads.call(() -> registerWindowMessage("FLAGS.first"))).isEqualTo(number);
    assertThat(registerWindowMessage("Flags.Second"))
        .isBetween(0xC000, 0xFFFF)
        .isNotEqualTo(number);
    Win32.assertFails(ERROR_INVALID_PARAMETER, () -> registerWindowMessage("") != 0);
  }

  @Test
  void aWindowLastsUntilItIsClosedOrItsThreadEnds() {
    HWND orphan =
        threads.call(
            () -> {
              HWND hwnd = allocateHWnd(this::note);
              assertThat(defWindowProc(hwnd, WM_USER, 1, 2)).isZero();
              assertThat(threads.call(() -> isWindow(hwnd))).isTrue();
              assertThat(defWindowProc(hwnd, WM_CLOSE, 0, 0)).isZero();
              assertThat(isWindow(hwnd)).isFalse();
              return allocateHWnd(this::note);
            });
    assertThat(Arrays.asList(orphan, null, HWND_THREAD_ONLY)).noneMatch(Messages::isWindow);
    assertThat(translateMessage(taken)).isFalse();
  }
}
