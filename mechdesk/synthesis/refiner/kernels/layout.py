"""The two records that the kernels work on.

A `Task` is read-only: one topology, one target and the limits, with lengths divided by the
target's size. A `Work` is one thread's scratch space. Fixed sizes let the kernels run without
allocating or counting references.

The variables are each joint's x and y in the first position, the sliders' angles, the drive's
sweep and the tracer's reading. A *slot* is a joint as carried by one link, and a *sample* is the
linkage at one drive angle. The first samples double as rows of the least-squares problem. A
*shape* is the convex hull of some *marks* on a link: its joints and the ends of its slots, or a
piece of the carried body.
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
SHAPES = 64
MARKS = 256
STACKED = 13
"""Up to so many moving links, every order of the layers is tried."""

FINEST_GRID = 240
ROWS = 1608
"""Four for each point and one for each sample of the grid leave 550 for the limits. It is no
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

PIVOT_AREA, BODY_AREA, KEEP_OUT, WALL = range(4)
"""Kinds of area. A wall is all that lies behind one edge."""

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
    ratio=_F,  # of a crank or a gear pair; a dyad has one if its second link is the cylinder
    first=_I,  # a group's parts are steps `first` to `last`
    last=_I,
    links=_I,  # a group's links are numbered from `link` on
    unknowns=_I,
    unwatched=_I,  # a prismatic joint's transmission angle is left to the verifier
)

MARK = _record(
    runner=_I,  # it lies at this slot's stored position, plus `lever` along the variable `angle`
    angle=_I,
    lever=_C,
    way=_F,  # for the end of a slot, which end; its lever then comes from the motion
    line=_I,  # the slot that `runner` slides away from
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
    anchor=(_I, LINKS),  # the slot that each link is placed from
    shapes=(_I, (SHAPES, 3)),  # link, first mark, end; each link's own has the link's number
    shape_count=_I,
    marks=(MARK, MARKS),
    axles=(_I, (SLOTS, 3)),  # each pin's slot, its links as bits, whether it may hang from a cover
    axle_count=_I,
    runs=(_I, (PAIRS, 2)),  # the slots of a sliding pin and of a hole beside its run
    run_count=_I,
    bearing=(_I, (LINKS, SLOTS)),  # slots whose longest span scales a group's determinant
    bearing_count=(_I, LINKS),
    joints=_I,
    sweep=_I,  # index of a variable; the reading follows it, and is the last
    frozen=(_I, VARIABLES),
    tracer=_I,
    tracer_link=_I,
    relative_link=_I,
    pushed=(_I, 2),  # a driven slider's slot, and the variable that holds its angle
    gauge=(
        _I,
        2,
    ),  # for an output that is a length, the line that the tracer slides on, and its angle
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
    drive_pinned=_I,  # the first pin is then for the first pivot
    guided=(_I, SLOTS),  # slots that run on the ground, where pivot areas confine them
    guided_count=_I,
    mirrors=(_I, (SLOTS, 2)),  # slots that are each other's images at one place in the stroke
    mirror_count=_I,
    mirror_share=_F,
    mirror=(_C, 2),  # the image of z is the first, plus the second times its conjugate
    body_pins=(_I, SLOTS),
    body_pin_count=_I,
    line_joint=(_I, SLOTS),  # joints that must stay on a line
    line_point=(_C, SLOTS),
    line_normal=(_C, SLOTS),
    line_count=_I,
    ties=(_I, (2, 5)),  # two pairs of joints, and any variable that counts
    tie_angle=(_F, 2),
    tie_count=_I,
    opening=_F,
    keep_off=(_F, SHAPES),  # the gap between each shape and the areas
    wheel_span=(_I, SHAPES),  # for a gear's axle, the slot of the other axle
    wheel_reach=(_F, SHAPES),  # and its radius, as a share of the distance between them
    footprint=_F,
    footprint_stiffness=_F,  # the most that it is held with
    # The stock; all zero on paper.
    play=_F,  # the tolerance, weighted as an error of position
    angle_play=_F,
    pin_gap=_F,  # between a shape and a pin that crosses its layer
    pitch=_F,  # between two pins of one link
    overrun=_F,  # of a slot past its pin's run
    # This stage of the search.
    grid=_I,
    stiffness=_F,
    tolerance=_F,
    play_share=_F,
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
    placed_rows=_I,  # those that depend on a sample
    overflowed=_I,  # whether more rows were asked for than there are
    kind=(_I, ROWS),
    value=(_F, ROWS),
    owner=(_I, ROWS),  # the row that this one's gradient is added to
    first=_I,  # the rows that are being balanced
    end=_I,
    holding=_I,  # whether for their pin forces, and not their slopes
    force=(_C, (SLOTS + LINKS, ROWS)),  # after the slots, what closes each link's dyad
    torque=(_F, (LINKS, ROWS)),
    slope=(_F, (VARIABLES, ROWS)),
    # The gain.
    gain_rows=(_I, 3),  # where those for position start, those for angle, and their end
    gain_stride=_I,  # a row for every so many points
    held=(_C, (LINKS, ROWS)),  # the force that each link puts on its anchor
    across=(_F, (STEPS, ROWS)),  # and each slot on its pin
    gain=(_F, ROWS),
    move=(_C, (SLOTS, ROWS)),  # when each pin gives way as far as its force
    spin=(_F, (LINKS, ROWS)),
    pull=(_C, (SLOTS, ROWS)),
    # Shapes and layers.
    mark=(_C, MARKS),
    lever=(_C, MARKS),
    farthest=(_I, MARKS),  # the sample at which a pin reaches the end of its slot
    hull=(_I, MARKS),  # marks, counter-clockwise, from each shape's first
    hull_count=(_I, SHAPES),
    track=(_C, (1, SAMPLES)),
    lowest=(_F, SAMPLES),  # scratch, as is the next
    parted=(_F, SAMPLES),
    reach_of=(_F, (4, SLOTS)),  # how far each slot gets to the right, left, top and bottom
    outermost=(_I, 4),
    clash=(_F, (LINKS, SLOTS)),  # what it costs for a pin to cross a link's layer
    struck=(_I, LINKS),  # the pins that cost something, as bits
    hung=(_I, LINKS),  # each link's own pins that may hang from a cover, as bits
    stack_cost=(_F, 1 << STACKED),
    top=(_I, 1 << STACKED),
    order=(_I, LINKS),
    crossings=(_I, (LINKS * SLOTS, 2)),  # a link, and the slot of a pin through its layer
    crossing_count=_I,
    pressed=_I,  # whether some pin is in the way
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
