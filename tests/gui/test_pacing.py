import threading
from functools import partial

from PySide6.QtCore import QCoreApplication, Qt

from mechdesk.gui.canvas import Depth


def test_a_chore_runs_at_once_while_nothing_moves(window, solved):
    window.document.load(solved)
    done = []
    window.pacer.run(partial(done.append, "chore"))
    assert done == ["chore"]


def test_chores_take_turns_with_frames_and_are_not_doubled(window, hand, qtbot, solved):
    window.document.load(solved)
    log = []
    window.canvas.add_layer(lambda _: log.append("frame"), Depth.MARKS)
    hand.key(Qt.Key.Key_Space)
    chores = [partial(log.append, name) for name in "abc"]
    for chore in [*chores, chores[0]]:
        window.pacer.run(chore)
    qtbot.waitUntil(lambda: "frame" in log[log.index("c") :] if "c" in log else False)
    between = [part for part in "".join(log).split("frame") if part]
    assert between == ["a", "b", "c"]


def test_pausing_strands_no_chore(window, hand, qtbot, solved):
    window.document.load(solved)
    hand.key(Qt.Key.Key_Space)
    done = []
    for name in "abc":
        window.pacer.run(partial(done.append, name))
    assert not done
    hand.key(Qt.Key.Key_Space)
    qtbot.waitUntil(lambda: done == ["a", "b", "c"])


def test_results_that_wait_for_a_frame_are_dropped_with_their_task(window, hand, qtbot, solved):
    window.document.load(solved)
    hand.key(Qt.Key.Key_Space)
    shown, after, sent = [], [], threading.Event()

    def work(watch):
        watch.on_candidates(solved.candidates)
        sent.set()
        watch.cancel.wait()

    window.tasks.run("Searching…", work, shown.append, found=shown.append)
    sent.wait()
    QCoreApplication.sendPostedEvents()  # delivers the results, and fires no timer
    hand.choose("Cancel")
    hand.wait()
    window.pacer.run(partial(after.append, True))
    qtbot.waitUntil(lambda: bool(after))
    assert not shown
