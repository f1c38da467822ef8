"""The names of variables, in Latin or Greek letters: as FLINT holds them, and as LaTeX sets them."""

import functools
import re
import unicodedata

_SMALL = "αβγδεζηθικλμνξοπρστυφχψω"
_LETTER = "A-Za-zΑ-ΡΣ-Ωα-ρσ-ω"
NAME = rf"[{_LETTER}][{_LETTER}0-9_]*"
# Other characters for the same letters, as keyboards and typeset pages give them.
VARIANTS = str.maketrans("\u00b5\u03f5\u03d1\u03f0\u03f1\u03c2\u03d5\u2126\u2206", "μεθκρσφΩΔ")

_SPELLED = {c: unicodedata.name(c).split()[-1].lower().replace("lamda", "lambda") for c in _SMALL}
SPELLED = _SPELLED | {c.upper(): word.capitalize() for c, word in _SPELLED.items()}  # λ is lambda
GREEK = {word: c for c, word in SPELLED.items()}

# LaTeX has no command for a Greek letter that looks like a Latin one.
_LATEX = {c: rf"\{word} " for c, word in SPELLED.items()} | {
    greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")
}
_INDEXED = re.compile(r"([^0-9_]+)(?:_?([0-9]+))?")
_ENCODED = "_utf8_"  # no user's name starts with an underscore


def to_flint(name: str) -> str:
    """Return the name of a variable in FLINT's rings, which take only ASCII."""
    return name if name.isascii() else _ENCODED + name.encode().hex()


def from_flint(name: str) -> str:
    """Undo `to_flint`."""
    return bytes.fromhex(name.removeprefix(_ENCODED)).decode() if name.startswith(_ENCODED) else name


@functools.lru_cache(maxsize=1024)
def name_latex(name: str) -> str:
    r"""Return a name in LaTeX that needs no package.

    >>> print(*map(name_latex, ["p", "λ", "mu_2", "p_1", "Δp"]))
    p \lambda \mu_{2} \mathit{p\_1} \mathit{\Delta p}
    """
    match = _INDEXED.fullmatch(name)
    if match and (letter := GREEK.get(match[1], match[1])) in _LATEX:
        return _LATEX[letter].strip() + (f"_{{{match[2]}}}" if match[2] else "")
    if len(name) == 1:
        return name
    return r"\mathit{" + "".join(_LATEX.get(c, c) for c in name).replace("_", r"\_") + "}"
