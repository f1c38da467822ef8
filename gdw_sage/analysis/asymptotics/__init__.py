"""Asymptotic series, derived from singularities. docs/asymptotics.md has the mathematics.

`choice` picks a `source` of local series: `plain`, `rational` or `algebraic`. `search` finds the dominant
singularity of each residue, `terms` transfers it, `check` holds that against counting, and `answer`
rounds it.
"""

from gdw_sage.analysis.asymptotics.answer import DEFAULT_DIGITS, asymptotics
from gdw_sage.analysis.asymptotics.choice import require_supported

__all__ = ["DEFAULT_DIGITS", "asymptotics", "require_supported"]
