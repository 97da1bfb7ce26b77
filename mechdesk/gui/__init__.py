"""The window."""

from .. import synthesis
from ..model import FAMILY_TITLES

# Until the solver is in place.
vars(synthesis).setdefault("families_for", lambda target: tuple(FAMILY_TITLES)[:-1])
vars(synthesis).setdefault("methods_for", lambda target: ("auto",))
vars(synthesis).setdefault("advice", lambda *_: "")
vars(synthesis).setdefault("is_prepared", lambda: True)
vars(synthesis).setdefault("warm_up", lambda *_: None)
