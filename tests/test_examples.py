"""The shipped designs open on a mechanism that can be made."""

import numpy as np
import pytest

from mechdesk.files.design import read_design
from mechdesk.kinematics import simulate
from mechdesk.synthesis.ranking import order
from tests.benchmarks.examples import FOLDER, SEARCHED


@pytest.mark.parametrize("path", SEARCHED, ids=lambda path: path.stem)
def test_an_example_opens_on_its_first_candidate_which_is_buildable(path):
    design = read_design(path)
    report = design.chosen.report
    assert design.chosen_index == 0 and report.sound and report.buildable
    if not design.options.on_paper:
        assert not report.poor
        assert design.chosen is min(design.candidates, key=lambda c: order(c, design.options))


def test_the_walking_foot_stays_above_its_floor_at_its_real_width():
    design = read_design(FOLDER / "paths" / "1-walking-foot.mechdesk")
    lowest = min(track.imag.min() for track in simulate(design.linkage, 1441).joints.values())
    floor = max(corner.imag for corner in design.limits.keep_out[0])
    assert lowest - design.chosen.report.sizes.link_width / 2 > floor - 1e-3


def test_the_cabinet_door_clears_the_cabinet():
    design = read_design(FOLDER / "poses" / "cabinet-door.mechdesk")
    motion, tracer = simulate(design.linkage), design.linkage.tracer
    corners = np.array(design.target.body)
    rim = np.linspace(corners, np.roll(corners, 1), 200).reshape(-1, 1)
    turns = np.exp(1j * (motion.turns[tracer.link] + np.radians(tracer.angle_deg)))
    door = motion.trace + rim * turns
    assert len(design.limits.keep_out) == 3
    for panel in map(np.array, design.limits.keep_out):
        across = np.minimum(door.real - panel.real.min(), panel.real.max() - door.real)
        up = np.minimum(door.imag - panel.imag.min(), panel.imag.max() - door.imag)
        assert np.minimum(across, up).max() < 0.5  # a shut door touches its frame
