import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSlider

from mechdesk.files.design import read_design
from mechdesk.model import Design, PathTarget
from tests.files.specimens import picture


@pytest.fixture
def laid(window, hand, tmp_path):
    """A picture, black at its top and white at its foot, 200 × 150 mm at first."""
    window.document.load(Design(PathTarget([0, 40, 90 + 20j])))
    (tmp_path / "scan.png").write_bytes(picture(size=(400, 300)))
    window.files.open_path(tmp_path / "scan.png")
    hand.wait()


def lightness(window, place):
    spot = window.canvas.view.to_screen(place).toPoint()
    return window.canvas.grab().toImage().pixelColor(spot).lightness()


def test_two_points_and_a_distance_set_the_scale(window, hand, laid, tmp_path):
    tool = window.canvas.tool
    hand.click(20 + 30j)
    hand.click(50 + 70j)
    assert tool.distance.value == pytest.approx(50)
    hand.type(tool.distance, "0")
    assert "above zero" in window.status.line.text()
    hand.type(tool.distance, "150")
    design = window.document.design
    assert design.backdrop.pixel_size == pytest.approx(1.5)
    assert design.backdrop.origin == pytest.approx(-40 - 60j)  # the first point stays put
    assert len(design.target) == 3

    window.document.path = tmp_path / "traced.mechdesk"
    hand.choose("Save")
    (tmp_path / "scan.png").unlink()
    assert read_design(tmp_path / "traced.mechdesk").backdrop == design.backdrop


def test_it_is_painted_upright_and_can_be_faded_moved_and_removed(window, hand, laid):
    top, foot = 103 + 143j, 103 + 7j
    faint = lightness(window, top)
    assert faint < lightness(window, foot) - 100
    QTest.keyClick(window.setup.findChild(QSlider), Qt.Key.Key_End)
    assert window.document.design.backdrop.opacity == 1
    assert lightness(window, top) < faint - 50

    hand.choose("Move picture")
    hand.drag(50 + 50j, 70 + 40j)
    assert window.document.design.backdrop.origin == pytest.approx(20 - 10j)
    hand.choose("Remove picture")
    assert window.document.design.backdrop is None
    assert window.canvas.tool is window.sketch.select
    hand.choose("Undo")
    hand.choose("Undo")
    assert window.document.design.backdrop.origin == 0
