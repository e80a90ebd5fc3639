"""The error that users see."""


class InputError(ValueError):
    """A file, an object or a setting cannot be used. The message is one line that names it and the cause."""

    def __init__(self, message: str) -> None:
        super().__init__(printable(message))


def printable(text: str) -> str:
    """Text on one line, with control characters spelled out so that a name cannot drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
