"""Every solid of the machine, in its stored position."""

from dataclasses import dataclass

from ..model import Limits, Target
from .frame import Frame
from .joints import Levels, joints_of, levels_for, pieces_on
from .kit import Kit
from .pieces import Piece
from .plates import base_plate, cover_plate, cover_posts, link_plate


@dataclass(frozen=True)
class Assembly:
    frame: Frame
    levels: Levels
    pieces: tuple[Piece, ...]
    warnings: tuple[str, ...]


def assemble(kit: Kit, target: Target | None = None, limits: Limits | None = None) -> Assembly:
    frame = Frame(kit, limits or Limits())
    posts = cover_posts(frame, [])
    pins = [*joints_of(frame, {}), *posts]
    levels = levels_for(frame, pins, [])
    pieces = [base_plate(frame, {post.name: post.place for post in posts}, [])]
    pieces += [link_plate(frame, link, levels, pins) for link in frame.moving]
    pieces += [cover_plate(frame, levels, posts)] if posts else []
    pieces += [piece for pin in pins for piece in pieces_on(frame, pin, levels)]
    return Assembly(frame, levels, tuple(pieces), kit.warnings)
