"""The exceptions that are part of normal use."""


class InputError(ValueError):
    """Input that cannot be used. The message is written for the designer and names the cause."""


class MotionError(InputError):
    """A linkage that cannot be driven. `where` names the joints or links at fault."""

    def __init__(self, message: str, where: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.where = where


class Cancelled(Exception):
    """The user stopped the work."""
