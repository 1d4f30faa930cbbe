"""The ways in which a problem can fail. Every message is written for the person who typed the problem."""


class SymctrlError(Exception):
    """A failure that has a clear message and needs no traceback."""


class InputError(SymctrlError, ValueError):
    """What was typed cannot be read, or does not fit together."""


class Refusal(SymctrlError):
    """The problem was understood, but the task or method does not apply to it."""


class LimitExceeded(SymctrlError):
    """The problem is beyond a documented limit of size or time."""


class CheckFailed(SymctrlError):
    """A line of the solution did not pass its check. This is a fault in symctrl, and nothing is shown."""
