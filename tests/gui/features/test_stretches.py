import numpy as np
from PySide6.QtCore import Qt

from mechdesk.model import FREE, IMPORTANT, NORMAL, Design, PathTarget

LOOP = PathTarget(50 * np.exp(2j * np.pi * np.arange(24) / 24), closed=True)


def weighted(window, weight):
    return np.flatnonzero(window.document.design.target.point_weights == weight).tolist()


def test_a_drag_marks_the_way_it_went_even_across_the_start(window, hand):
    window.document.load(Design(LOOP))
    hand.choose("Mark stretch")
    hand.stroke(LOOP.points[[2, 0, -2, -4, -3]])
    assert weighted(window, IMPORTANT) == [0, 1, 2, 21, 22, 23]
    hand.tick(window.canvas.tool.buttons["free"])
    hand.stroke(LOOP.points[4:20:3])
    assert weighted(window, FREE) == list(range(4, 20))
    hand.drag(0, 5)  # far from the path
    assert window.document.history.count() == 2
    hand.tick(window.canvas.tool.buttons["normal"])
    hand.stroke(LOOP.points[np.arange(0, 28, 3) % 24])
    assert window.document.design.target == LOOP


def test_selected_points_are_marked_from_the_menu_and_look_different(window, hand):
    window.document.load(Design(LOOP))
    assert not window.commands["Mark as free"].isEnabled()
    between = window.canvas.view.to_screen(LOOP.points[17:19].mean()).toPoint()
    beside = between + type(between)(0, 3)
    plain = window.canvas.grab().toImage().pixelColor(beside)
    hand.drag(-30 - 44j, 30 - 54j)
    hand.choose("Mark as important")
    hand.key(Qt.Key.Key_Escape)
    assert weighted(window, IMPORTANT) == [17, 18, 19]
    assert len(weighted(window, NORMAL)) == 21
    assert window.canvas.grab().toImage().pixelColor(beside) != plain
