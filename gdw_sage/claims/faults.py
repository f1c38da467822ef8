"""Errors that point at a place in the text of a claim."""

from gdw_sage.errors import GdwError, InputError, UnsupportedError, quoted


def fault(text: str, place: int, reason: str, kind: type[GdwError] = InputError) -> GdwError:
    rest = " ".join(text[place : place + 200].split())
    where = (
        f"at character {place + 1:,} of the claim, {quoted(rest, 24)}" if rest else "at the end of the claim"
    )
    return kind(f"{where}: {reason}")


def refusal(text: str, place: int, what: str) -> GdwError:
    """Return the error for a formula of another kind."""
    reason = (
        f"{what} is refused; a claim is a linear recurrence, an algebraic equation or a formula with roots"
    )
    return fault(text, place, reason, UnsupportedError)
