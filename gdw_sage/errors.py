"""Every error that the package raises on purpose, with its exit status."""


class GdwError(Exception):
    """The base of all the package's errors."""

    exit_status = 1


class InputError(GdwError, ValueError):
    """The input is malformed or contradicts itself."""

    exit_status = 2


class UnsupportedError(InputError):
    """The input is well formed, but this combination of options has no answer here."""


class LimitError(GdwError):
    """The work is over a stated limit of size, time or memory."""

    exit_status = 3


class CheckError(GdwError):
    """A result disagrees with direct counting."""


class ComputationError(GdwError):
    """The computation could not be finished, through no fault of the input."""


def quoted(value: object, width: int = 40) -> str:
    """Return a short one-line quotation of a user's value, for a message.

    >>> quoted("x" * 100, 5)
    "'xxxxx...'"
    """
    try:
        text = value if isinstance(value, str) else repr(value)
    except ValueError:  # an int too long to print
        text = "a huge number"
    return repr(text if len(text) <= width else text[:width] + "...")
