import io
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QSizeF, Qt
from PySide6.QtTest import QTest

from mechdesk.files.export.formats import kit_of
from mechdesk.gui.features.export.dialog import ExportDialog
from mechdesk.gui.features.export.kit_window import KitWindow
from mechdesk.gui.features.export.pages import MM
from mechdesk.gui.features.export.pictures import rendered
from mechdesk.gui.features.export.template import template
from mechdesk.model import InputError, Stock
from tests.files.export.linkages import FOUR_BAR, SLIDER_CRANK, design_of
from tests.gui.features.test_export import export_to, open_dialog, pick

A4 = 210 + 297j


def grey(image):
    image = image.convertToFormat(image.Format.Format_Grayscale8)
    rows = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1)
    return rows[:, : image.width()].copy()


def open_kit(hand, design):
    hand.window.document.load(design)
    hand.key(Qt.Key.Key_3, Qt.KeyboardModifier.ControlModifier)
    hand.wait()
    return hand.window.findChild(KitWindow)


def test_the_kit_orbits_explodes_runs_and_follows_the_design(hand):
    window = open_kit(hand, design_of(FOUR_BAR))
    view = window.preview.kit
    seen = [grey(view.canvas.grab().toImage())]

    def changed():
        seen.append(grey(view.canvas.grab().toImage()))
        return (seen[-1] != seen[-2]).mean() > 0.01

    assert not changed()
    QTest.mousePress(view.canvas, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    QTest.mouseMove(view.canvas, QPoint(160, 120))
    QTest.mouseRelease(view.canvas, Qt.MouseButton.LeftButton, pos=QPoint(160, 120))
    assert changed()
    QTest.keyClick(view.spread, Qt.Key.Key_End)
    assert changed()
    QTest.mouseClick(view.play, Qt.MouseButton.LeftButton)
    hand.qtbot.waitUntil(lambda: view.position.value() > 20)
    QTest.mouseClick(view.play, Qt.MouseButton.LeftButton)
    assert changed() and not changed()
    hand.window.document.load(design_of(SLIDER_CRANK))
    hand.qtbot.waitUntil(lambda: view.canvas.assembly.frame.linkage.sliders != ())
    window.close()


def test_the_whole_kit_is_one_zip_with_a_file_for_each_sheet(hand, tmp_path):
    window = open_kit(
        hand, design_of(FOUR_BAR).with_stock(Stock(10, 4, sheet_width=160, sheet_height=100))
    )
    QTest.mouseClick(window.export_button, Qt.MouseButton.LeftButton)
    hand.wait()
    window.close()
    export_to(hand, hand.window.findChild(ExportDialog), tmp_path / "leg")
    with zipfile.ZipFile(io.BytesIO((tmp_path / "leg.zip").read_bytes())) as kit:
        wanted = (
            "bill.csv",
            "assembly.3mf",
            "cut/sheet-2.dxf",
            "cut/test-piece.svg",
            "print/bed-1.stl",
        )
        assert set(wanted) <= set(kit.namelist())
        assert b"notes" not in kit.read("cut/sheet-1.svg")
        assert len(re.findall(rb"/Type /Page\b", kit.read("instructions.pdf"))) >= 4


def test_the_design_keeps_the_kits_settings_and_its_candidates(hand, tmp_path):
    dialog = open_dialog(hand, design_of(FOUR_BAR))
    hand.type(dialog.fields["fit"], "0.2")
    QTest.keyClick(dialog.form.choices["hardware"], Qt.Key.Key_Down)
    pick(hand, dialog, "bill")
    assert not dialog.fields["kerf"].isVisible()
    export_to(hand, dialog, tmp_path / "a")
    assert "Binding post" in (tmp_path / "a.bill.csv").read_text("utf-8")
    hand.wait()
    design = hand.window.document.design
    assert design.stock == design.linkage.stock == Stock(fit=0.2, hardware="binding-posts")
    assert design.linkage == FOUR_BAR and design.chosen.report.sound


def test_the_template_is_at_true_size_and_its_tiles_overlap(qapp):
    linkage = replace(FOUR_BAR.transformed(4), stock=Stock(10, 4, driver="none"))
    pages = template(kit_of(design_of(linkage)), A4)
    assert len(re.findall(rb"/MediaBox \[0 0 595[.0]* 842[.0]*\]", pages.pdf())) == len(
        pages.paints
    )
    inks = [grey(rendered(paint, QSizeF(210 * MM, 297 * MM), 840)) < 160 for paint in pages.paints]
    bar = np.flatnonzero(inks[0][4 * 278 - 1 : 4 * 278 + 1, : 4 * 112].any(0))
    assert np.ptp(bar) / 4 == pytest.approx(100, abs=0.5)
    # The base is 360 + 2 × 11.4 mm long, over three pages that are 180 mm apart.
    base = [ink for ink, paint in zip(inks, pages.paints, strict=True) if "base" in paint.args[-1]]
    left, _, right = (np.flatnonzero(ink[4 * 21 : 4 * 30, 40:800].any(0)) / 4 for ink in base)
    assert 360 + right.max() - left.min() == pytest.approx(382.8, abs=0.5)
    with pytest.raises(InputError, match="over 200 pages"):
        template(kit_of(design_of(FOUR_BAR.transformed(100))), A4)
