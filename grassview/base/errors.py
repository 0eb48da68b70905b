"""The errors that a user is meant to read."""


class InputError(ValueError):
    """A mistake of the user's. The message is one line that names the cause."""


class Cancelled(Exception):
    """Long work was stopped on request before it had a result."""
