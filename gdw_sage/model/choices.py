"""Words that must be one of a few."""

import difflib
from collections.abc import Sequence

from gdw_sage.errors import InputError, quoted


def unknown(kind: str, value: object, known: Sequence[str]) -> InputError:
    """Return the error for a word that is not among the known ones, with the nearest that is."""
    near = difflib.get_close_matches(value[:100].lower(), known, 1, 0.5) if isinstance(value, str) else []
    opening = f"did you mean {near[0]}? The" if near else "the"
    return InputError(f"unknown {kind} {quoted(value)}; {opening} choices are {', '.join(known)}")


def choice(kind: str, value: object, known: Sequence[str]) -> str:
    """Return the known word that `value` spells, in any letter case."""
    if isinstance(value, str) and value.strip().lower() in known:
        return value.strip().lower()
    raise unknown(kind, value, known)


def switch(name: str, value: object) -> bool:
    """Return an option that is on or off. Text is refused, since "false" would count as true."""
    if isinstance(value, str) or value not in (True, False):
        raise InputError(f"{name} must be true or false, not {quoted(value)}")
    return bool(value)
