"""The two records that the kernels work on.

A `Task` is read-only: one topology, one target and the limits, with lengths divided by the
target's size. A `Work` is one thread's scratch space. Fixed sizes let the kernels run without
allocating or counting references.

The variables are each joint's x and y in the first position, the sliders' angles, the drive's
sweep and the tracer's reading. A *slot* is a joint as carried by one link, and a *sample* is the
linkage at one drive angle. The first samples double as rows of the least-squares problem.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Task = Any
Work = Any
Step = Any

# Room for about 30 joints and 24 links. `program` and `task` refuse what would not fit.
SLOTS = 56
LINKS = 26
VARIABLES = 72
STEPS = 96
UNKNOWNS = 16
POINTS = 200
CORNERS = 1024
AREAS = 256
PAIRS = 160

FINEST_GRID = 240
ROWS = 1608
"""Three for each point and one for each sample of the grid leave 750 for the limits. It is no
round number, so that a table's columns fall in different sets of the processor's cache."""
GRID = ROWS
"""The first sample of the grid, which covers the stroke and then any return stroke."""
TWINS = GRID + 2 * FINEST_GRID + 8
"""The first of the samples just beyond each target point, which give tangents."""
SAMPLES = TWINS + POINTS

CRANK, CARRY, PIN, SLIDE, SWIVEL, GROUP, SHIFT, GEAR = range(8)
"""Kinds of step. Inside a group, PIN, SLIDE and GEAR are equations to be met."""

ERROR, AT_MOST, EQUAL, SPARE = range(4)
"""Kinds of row: part of the error, a limit that must not exceed zero, an equation, or unused."""

PIVOT_AREA, KEEP_OUT, BODY_AREA = range(3)

_I, _F, _C = np.int64, np.float64, np.complex128


def _record(**fields: Any) -> np.dtype[Any]:
    specs = [(n, *spec) if isinstance(spec, tuple) else (n, spec) for n, spec in fields.items()]
    return np.dtype(specs, align=True)


STEP = _record(
    kind=_I,
    link=_I,
    anchor=_I,
    joint=_I,
    other_link=_I,  # the second link of a dyad or gear pair, or a slider's guide
    other=_I,  # the second anchor, or the slot that `joint` must meet
    angle=_I,  # the variable that holds a slider's angle; for SHIFT, its first unknown
    ratio=_F,
    first=_I,  # a group's parts are steps `first` to `last`
    last=_I,
    links=_I,  # a group's links are numbered from `link` on
    unknowns=_I,
)

TASK = _record(
    # The linkage.
    steps=(STEP, STEPS),
    step_count=_I,
    joint_of=(_I, SLOTS),
    own=(_I, SLOTS),  # whether the slot is the joint itself, not a copy
    guide_of=(_I, VARIABLES),
    slots=_I,
    fixed_slots=_I,  # those on the ground come first
    motor=_I,  # an extra link, after the real ones, that turns with the drive
    member=(_I, (LINKS, SLOTS)),
    member_count=(_I, LINKS),
    bearing=(_I, (LINKS, SLOTS)),  # slots whose longest span scales a group's determinant
    bearing_count=(_I, LINKS),
    joints=_I,
    sweep=_I,  # index of a variable; the reading follows it, and is the last
    frozen=(_I, VARIABLES),
    tracer=_I,
    tracer_link=_I,
    relative_link=_I,
    loop=(_I, 4),  # a four-bar's joints in order
    rocks=_I,  # a four-bar that goes round its circuit through two dead points
    # The target.
    count=_I,
    points=(_C, POINTS),
    facing=(_C, POINTS),
    point_weight=(_F, POINTS),
    angle_weight=(_F, POINTS),
    share=(_F, POINTS),  # of the sweep, for a timed point
    slack=(_F, POINTS),  # how far the tracer may stray on the way to the next point
    closed=_I,
    timed=_I,
    turning=_I,  # whether angles matter
    keeps_position=_I,  # the stored position may not slide along a closed motion
    # The limits.
    full_turn=_I,
    least_sine=_F,
    pairs=(_I, (PAIRS, 2)),
    least=(_F, PAIRS),
    most=(_F, PAIRS),
    between_pins=(_I, PAIRS),
    pair_count=_I,
    link_ratio=_F,
    total_length=_F,
    bulk_weight=_F,  # against spans longer than the target's size, whatever the stiffness
    least_speed_ratio=_F,
    most_speed_ratio=_F,
    patterns=(_F, (8, 3)),  # the allowed signs of Grashof's three sums
    pattern_count=_I,
    grashof_margin=_F,
    corners=(_C, CORNERS),
    normals=(_C, CORNERS),  # outward, of the edge that starts at each corner
    areas=(_I, (AREAS, 3)),  # kind, first corner, end
    area_count=_I,
    pivots=(_I, SLOTS),
    pivot_count=_I,
    pins=(_C, SLOTS),
    pin_count=_I,
    body_pins=(_I, SLOTS),
    body_pin_count=_I,
    line_joint=(_I, SLOTS),  # joints that must stay on a line
    line_point=(_C, SLOTS),
    line_normal=(_C, SLOTS),
    line_count=_I,
    ties=(_I, (2, 5)),  # two pairs of joints, and whether the reading counts
    tie_angle=(_F, 2),
    tie_count=_I,
    opening=_F,
    # This stage of the search.
    grid=_I,
    stiffness=_F,
    tolerance=_F,
)

WORK = _record(
    stored=(_C, SLOTS),
    along=(_C, VARIABLES),  # the angle variables as unit numbers
    sweep=_F,
    rocking=(_F, 3),  # middle, amplitude and starting phase of a rocking drive
    samples=_I,  # in the grid
    failed=_I,
    at=(_C, (SLOTS, SAMPLES)),
    rotation=(_C, (LINKS, SAMPLES)),
    turn=(_F, (LINKS, SAMPLES)),  # kept only for cranks and the links of groups
    sine=(_F, (LINKS, SAMPLES)),  # of the transmission angle, under a step's first link
    assembly=(_F, SAMPLES),
    source=(_I, SAMPLES),  # a solved sample nearby, where a group starts iterating
    profile=(_F, SAMPLES),
    body=(_C, SAMPLES),
    phase=(_F, POINTS),  # where each point is met, in grid steps
    kept_phase=(_F, POINTS),
    table=(_F, (POINTS, 2 * FINEST_GRID)),
    looseness=_F,
    missed=_F,
    error=_F,
    rows=_I,
    overflowed=_I,  # whether more rows were asked for than there are
    kind=(_I, ROWS),
    value=(_F, ROWS),
    owner=(_I, ROWS),  # the row that this one's gradient is added to
    force=(_C, (SLOTS, ROWS)),
    torque=(_F, (LINKS, ROWS)),
    slope=(_F, (VARIABLES, ROWS)),
    # A group's own equations.
    reach=(_C, (SLOTS, UNKNOWNS)),
    matrix=(_F, (UNKNOWNS, UNKNOWNS)),
    gap=(_F, UNKNOWNS),
    side=(_F, LINKS),  # its determinant in the stored position
    # Two local models: at the best point, and at a trial point.
    hessian=(_F, (2, VARIABLES, VARIABLES)),
    gradient=(_F, (2, VARIABLES)),
    weight=(_F, 2),
    bounds=(_I, 2),
    bound_value=(_F, (2, ROWS)),
    bound_kind=(_I, (2, ROWS)),
    bound_slope=(_F, (2, ROWS, VARIABLES)),
    active=(_I, ROWS),
    factor=(_F, (VARIABLES, VARIABLES)),
    step=(_F, VARIABLES),
    x=(_F, (2, VARIABLES)),
)
