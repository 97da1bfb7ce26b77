from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QLineEdit, QMessageBox

from mechdesk.catalogue import store, user
from mechdesk.files.library import add_mechanisms
from mechdesk.files.mechanism import write_mechanism
from mechdesk.gui.features.library.adding import AddDialog
from mechdesk.gui.features.library.chooser import CatalogueChooser
from mechdesk.gui.features.library.curves import curve_of
from mechdesk.gui.features.library.dialog import LibraryDialog
from mechdesk.model import Candidate, Design, Options, Report, four_bar
from mechdesk.synthesis import verify

CRANK_ROCKER = four_bar(0, 10, 26.9 + 24.8j, 30, 3.6 + 22.5j)


def opened(window, hand, entry="My catalogues…"):
    hand.choose(entry)
    return window.findChild(LibraryDialog)


def test_the_chosen_mechanism_is_kept_and_found_again(window, hand):
    window.document.load(Design(candidates=(Candidate(CRANK_ROCKER, Report(), "file"),)))
    chooser = window.findChild(CatalogueChooser)
    assert chooser.parent().isHidden()
    hand.choose("Add to a catalogue…")
    dialog = window.findChild(AddDialog)
    dialog.variations.setValue(3)
    hand.type(dialog.name.lineEdit(), " ")
    hand.wait()
    assert "needs a name" in dialog.progress.message.text()
    assert dialog.focusWidget() is dialog.name
    hand.type(dialog.name.lineEdit(), "Claws & feeds")
    hand.wait()
    assert user.summaries() == [user.Summary("Claws & feeds", 1, 4, ("four-bar",))]
    target = curve_of(CRANK_ROCKER.mirrored().transformed(2j, 50))
    window.document.load(Design(target, options=Options(method="catalogue")))
    hand.tick(opened(window, hand).own.buttons["Search this catalogue"])
    hand.wait()
    assert window.document.design.chosen.report.rms_pct < 0.1
    assert window.document.design.chosen.notes["entry"] == "Untitled, Four-bar"
    hand.tick(chooser.parent().heading)
    hand.tick(chooser.built_in)
    assert window.document.design.options.catalogues == ()


def test_a_folder_is_added_filtered_renamed_and_removed(window, hand, tmp_path):
    for name, factor in [("claw", 1), ("feed", 2)]:
        write_mechanism(CRANK_ROCKER.transformed(factor), tmp_path / f"{name}.mech.json")
    page = opened(window, hand).own
    window.settings.setValue("files/folder", str(tmp_path))
    hand.tick(page.buttons["Add a folder…"])
    page.findChild(QFileDialog).accept()
    assert page.findChild(AddDialog).what.text() == tmp_path.name
    hand.tick(page.findChild(AddDialog).add)
    hand.wait()
    QTest.keyClicks(page.filter, "FEE")
    top = page.tree.topLevelItem(0)
    assert [item.isHidden() for item in (top, top.child(0), top.child(1))] == [False, True, False]
    window.document.load(Design(options=Options(catalogues=("My mechanisms",))))
    hand.tick(page.buttons["Rename…"])
    hand.type(page.findChild(QInputDialog).findChild(QLineEdit), "Shop")
    assert window.document.design.options.catalogues == ("Shop",)
    for answer, left in [("Cancel", ["Shop"]), ("Remove", [])]:
        hand.tick(page.buttons["Remove…"])
        box = next(each for each in page.findChildren(QMessageBox) if each.isVisible())
        hand.tick(next(button for button in box.buttons() if answer in button.text()))
        assert [summary.name for summary in user.summaries()] == left
    assert window.document.design.options.catalogues == ()


def test_an_entrys_curve_becomes_the_target_in_the_designs_units(window, hand):
    add_mechanisms("Shop", [("claw", replace(CRANK_ROCKER, units="cm"))])
    page = opened(window, hand).own
    QTest.keyClick(page.tree, Qt.Key.Key_Down)
    hand.tick(page.buttons["Use curve as target"])
    target = window.document.design.target
    assert target.closed
    assert verify(CRANK_ROCKER.transformed(10), replace(target, timed=True)).max_pct < 1e-6


def test_a_stroke_becomes_an_open_target(window, hand):
    stroke = Candidate(CRANK_ROCKER.with_sweep(-100), Report(), "file")
    window.document.load(Design(candidates=(stroke,)))
    hand.choose("Use this curve as the target")
    hand.wait()
    assert not window.document.design.target.closed
    assert window.document.design.chosen.report.rms == pytest.approx(0, abs=1e-6)


def test_a_built_in_catalogue_is_built_to_size_and_can_be_stopped(
    window, hand, tmp_path, monkeypatch
):
    monkeypatch.setenv("MECHDESK_CACHE", str(tmp_path))
    page = opened(window, hand, "Built-in catalogues…").built_in
    page.family.set_value("slider-crank")
    for count in (2000, 2_000_000):
        page.count.setValue(count)
        hand.tick(page.build)
        QApplication.processEvents()
        if count > 2000:
            hand.tick(page.progress.stop)
        hand.wait()
        assert store.sizes()["slider-crank"] == (2000, 2000)
        assert page.sizes.topLevelItem(1).text(1) == "2,000"
    assert page.progress.message.text() == "Stopped."
