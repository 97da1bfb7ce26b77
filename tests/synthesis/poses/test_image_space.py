from dataclasses import replace

import numpy as np
import pytest

from mechdesk.model import Options
from mechdesk.synthesis import Job
from mechdesk.synthesis.methods.wu import planar as image_space
from mechdesk.synthesis.methods.wu.manifolds import image_error, image_points
from tests.synthesis.poses.papers import NO_LIMITS, WU


def solved(target, **options):
    job = Job(target, NO_LIMITS, Options(method="image-space", refine=False, **options))
    image_space.run(job)
    return sorted(job.candidates, key=lambda candidate: candidate.notes["E"])


def image_of(target):
    return image_points(target.points, np.radians(target.angle_deg))


def test_published_image_points():
    assert image_of(WU[10])[[1, 5, 8]] == pytest.approx(
        np.array(
            [
                [-8.796, 3.719, -0.236, 0.972],
                [1.214, -10.116, 0.961, -0.276],
                [-2.817, -5.982, 0.174, 0.985],
            ]
        ),
        abs=6e-4,
    )


@pytest.mark.parametrize(
    ("count", "row", "eta_deg", "error"),
    [
        (5, [0.32, -2.72, 14.04, 0.85, 3.51, 1.69, 7.93, 13.19, 8.73], -52.58, 1.554e-3),
        (6, [0.213, -2.743, 15.481, -7.347, 17.239, 19.514, 38.74, 30.446, 4.132], 24.66, 1.15e-3),
        (
            10,
            [10.46, -2.476, 20.702, 19.436, 1.268, 0.777, 9.103, -0.656, 11.545],
            -103.91,
            8.67e-4,
        ),
    ],
)
def test_error_of_published_designs(count, row, eta_deg, error):
    x1, y1, a1, b1, x2, y2, a2, b2, h = row
    w1, w2 = np.array([-b1 - 1j * h, b2 - 1j * h]) * np.exp(-1j * np.radians(eta_deg))
    design = np.array([x1, y1, w1.real, w1.imag, a1, x2, y2, w2.real, w2.imag, a2])
    assert image_error(image_of(WU[count]), design) == pytest.approx(error, rel=0.01)


def test_five_poses_are_met_exactly():
    best = next(c for c in solved(WU[5], raw_coordinates=True, effort="quick") if c.report.sound)
    assert best.notes["E"] < 1e-18
    assert best.report.max_pct < 1e-4


def test_six_poses_with_and_without_a_defect():
    found = solved(WU[6], raw_coordinates=True)
    assert found[0].notes["E"] <= 6.0e-5
    assert [problem.code for problem in found[0].report.problems] == ["circuit"]
    sound = next(c for c in found if c.report.sound)
    assert sound.notes["E"] <= 1.8e-4
    assert sound.report.max_deg < 0.73


def test_ten_poses_name_their_defect():
    best = solved(WU[10], raw_coordinates=True, effort="quick")[0]
    assert best.notes["E"] <= 3.5e-4
    assert {problem.code for problem in best.report.problems} == {"order"}


def test_units_and_origin_do_not_matter():
    here = solved(WU[10], effort="quick")[0]
    there = solved(replace(WU[10], points=25.4 * WU[10].points + 900j), effort="quick")[0]
    assert there.notes["E"] == pytest.approx(here.notes["E"], rel=1e-5)
    for name, joint in here.linkage.joints.items():
        assert there.linkage.joints[name] == pytest.approx(25.4 * joint + 900j, abs=0.1)


@pytest.mark.parametrize("optimiser", ["annealing", "evolution"])
def test_global_searches_beat_the_paper(optimiser):
    best = solved(WU[6], raw_coordinates=True, optimiser=optimiser, effort="quick")[0]
    assert best.notes["E"] < 2.49e-4
