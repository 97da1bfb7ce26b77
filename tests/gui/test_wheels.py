from dataclasses import replace

import pytest

from mechdesk.files.export.assembly import pitch_circles
from mechdesk.parts.gears import wheels_of
from tests.files.export.linkages import GEARED


@pytest.mark.parametrize(("ratio", "radii"), [(-2, [60, 30]), (2, [36, 18])])
def test_gears_and_pulleys_are_shown_at_the_size_that_is_exported(ratio, radii):
    gear = replace(GEARED.gears[0], ratio=ratio)
    assert [wheel.radius for wheel in wheels_of(GEARED, gear)] == pytest.approx(radii)
    assert [c.radius for c in pitch_circles(replace(GEARED, gears=(gear,)))] == pytest.approx(radii)
