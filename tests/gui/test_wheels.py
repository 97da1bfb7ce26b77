from dataclasses import replace

import pytest
from mechdesk.files.export.gearing import gearing

from mechdesk.gui.canvas.machine import _wheels
from tests.files.export.linkages import GEARED


@pytest.mark.parametrize(("ratio", "radii"), [(-2, [60, 30]), (2, [36, 18])])
def test_gears_and_pulleys_are_shown_at_the_size_that_is_exported(ratio, radii):
    gear = replace(GEARED.gears[0], ratio=ratio)
    assert [wheel.radius for wheel in _wheels(GEARED, gear)] == pytest.approx(radii)
    assert [radius for _, radius in gearing(GEARED, gear).wheels] == pytest.approx(radii)
