"""Things that the user should know about a document that was written all the same."""

import warnings


class RenderWarning(UserWarning):
    """Its message is for the person who typed the problem."""


def notify(message: str) -> None:
    warnings.warn(message, RenderWarning, stacklevel=2)
