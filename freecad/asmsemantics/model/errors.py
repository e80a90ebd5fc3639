"""The error that users see."""


class InputError(ValueError):
    """A file, an object or a setting cannot be used. The message is one line that names it and the cause."""
