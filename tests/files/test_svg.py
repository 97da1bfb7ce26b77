"""Only what a renderer paints becomes a target, and where it paints it."""
# ruff: noqa: E501

import numpy as np
import pytest

from mechdesk.files.opening import open_content
from tests.files.test_outlines import MM, box, svg

PEN = 'fill="none" stroke="black"'
WANTED = f'<path d="M20 10H60V40H20Z" {PEN}/>'
DECOY = 'd="M2 2H190V90H9Z"'
CORNERS = (20, 60, 60, 90)

UNSEEN = [
    '<rect class="BoundingBox" stroke="none" fill="none" x="9" y="9" width="90" height="60"/>',
    '<flowRoot><flowRegion><rect width="90" height="70"/></flowRegion></flowRoot>',
    f'<g style="opacity:0"><path {DECOY} {PEN}/></g>',
    f'<g fill-opacity="0" stroke-opacity="0%"><path {DECOY} stroke="red"/></g>',
    f'<path {DECOY} fill="transparent" stroke="rgba(0,0,0,0)"/>',
    '<path d="M0 100H200V0H0z" style="fill: #ffffff"/>',
    '<polygon points="9,5 190,5 190,95 9,95" fill="white"/>',
    '<rect x="-5" y="-5" width="120%" height="120%" fill="#eee"/>',
    f'<style>#guides path{{display:none}}</style><g id="guides"><path {DECOY}/></g>',
    f'<g class="a"><path {DECOY}/></g><defs><style>.a{{display:none}}</style></defs>',
    f'<style>g>[id^=d]{{opacity:0!important}}</style><g><path id="d1" style="opacity:1" {DECOY}/></g>',
    f'<style>#d{{fill:none}} .a{{fill:red}}</style><path id="d" class="a" {DECOY}/>',
    f'<style>@media print{{path{{display:none}}}}</style><path visibility="hidden" {DECOY}/>',
    f"<switch><g/><path {DECOY}/></switch>",
    f'<switch><path systemLanguage="xx" {DECOY}/><text>a</text><path {DECOY}/></switch>',
    f'<other xmlns="urn:other"><path {DECOY}/></other>',
    f"<linearGradient><path {DECOY}/></linearGradient>",
    f'<defs><path id="d" {DECOY}/></defs><use href="#d" fill="none"/>',
]
PLACED = [
    f'<switch><foreignObject requiredExtensions="urn:x"/><g>{WANTED}</g></switch>',
    f'<g visibility="hidden"><g visibility="visible">{WANTED}</g></g>',
    f'<g style="display:none"><rect id="r" width="40" height="30" {PEN}/></g><use href="#r" x="10%" y="10"/>',
    f'<g transform="rotate(180)" transform-origin="50 30"><rect x="40" y="20" width="40" height="30" {PEN}/></g>',
    f'<rect x="140" y="60" width="40" height="30" style="transform:rotate(.5turn);transform-origin:center" {PEN}/>',
    f'<rect x="25" y="5" width="30" height="40" style="transform:rotate(90deg);transform-origin:center;transform-box:fill-box" {PEN}/>',
    f'<rect width="40" height="30" style="transform:translate(10%,10px)" {PEN}/>',
    f'<svg width="5" height="3" viewBox="0 0 10 6"/><rect x="10%" y="10%" width="20%" height="30%" {PEN}/>',
    f'<svg x="10" y="10" width="50" height="30" viewBox="1 1 4 3" preserveAspectRatio="xMaxYMin"><rect x="1" y="1" width="100%" height="100%" {PEN}/></svg>',
    f'<svg x="20" y="10" width="80" height="60"><rect width="50%" height="50%" {PEN}/></svg>',
    f'<ellipse cx="20%" cy="25%" rx="10%" ry="15%" {PEN}/>',
]


@pytest.mark.parametrize("body", [decoy + WANTED for decoy in UNSEEN] + PLACED)
def test_one_outline_shows(body):
    opened = open_content(svg(body))
    assert box(opened) == CORNERS and not opened.alternatives and not opened.cautions


@pytest.mark.parametrize(
    "page",
    [
        f'x="20" y="10" {MM}',
        f'{MM} style="width:100%;height:100%"',
        'viewBox="0 0 200 100" style="width:20cm"',
        'height="100mm" width="100%" viewBox="0 0 200 100"',
    ],
)
def test_the_page_keeps_its_true_size_and_place(page):
    opened = open_content(svg(WANTED, page))
    assert box(opened) == CORNERS and not opened.cautions


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (svg(WANTED, 'width="1em" height="1em" viewBox="0 0 200 100"'), "96 of its pixels"),
        (svg(f'<g clip-path="url(#c)">{WANTED}</g>'), "clip is ignored"),
        (svg(f'<path {DECOY} fill="none"/>'), "unpainted shapes were read"),
    ],
)
def test_guesses_are_named(content, note):
    assert note in open_content(content).cautions[0]


def test_a_radius_in_per_cent_refers_to_the_diagonal():
    z = open_content(svg('<circle cx="50%" cy="50%" r="25%"/>')).design.target.points
    assert abs(z - (100 + 50j)) == pytest.approx(np.hypot(200, 100) / 4 / np.sqrt(2), abs=1e-3)


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("Q20 5 40 30S70 55 90 30", "Q20 5 40 30C40 30 70 55 90 30"),
        ("C9 9 20 5 40 30T60 40T90 30", "C9 9 20 5 40 30Q40 30 60 40Q80 50 90 30"),
        ("C9 9 20 5 40 30S70 55 90 30", "C9 9 20 5 40 30C60 55 70 55 90 30"),
    ],
)
def test_a_smooth_curve_reflects_only_its_own_kind(short, full):
    first, second = (
        open_content(svg(f'<path d="M10 30{d}"/>')).design.target for d in (short, full)
    )
    assert first.points == pytest.approx(second.points)


def test_a_figure_of_eight_is_no_line_drawn_twice():
    halves = [
        "M10,30 C40,-20 60,80 90,30",
        "M90,30 C60,-20 40,80 10,30",
        "M90,30 C60,80 40,-20 10,30",
    ]
    opened = open_content(svg("".join(f'<path d="{d}" {PEN}/>' for d in halves)))
    z = opened.design.target.points
    assert opened.design.target.closed and not opened.alternatives
    assert np.ptp(z[z.real < 50].imag) == pytest.approx(50 / np.sqrt(3), abs=0.1)
