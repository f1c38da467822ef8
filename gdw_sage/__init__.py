"""Proved equations, recurrences and asymptotics for generalized Dyck paths and their areas.

After AJ Bu and Doron Zeilberger, arXiv:2305.09030. Start from `Walks`.
"""

__version__ = "1.1.0"

import gdw_sage.runtime.linking  # noqa: F401  (before anything imports FLINT)
from gdw_sage.algebra.elimination import eliminate
from gdw_sage.algebra.sage import start_before_threads, to_sympy
from gdw_sage.archive.batch import batch
from gdw_sage.archive.loading import load
from gdw_sage.archive.report import report
from gdw_sage.archive.verify import verify
from gdw_sage.errors import CheckError, ComputationError, GdwError, InputError, LimitError, UnsupportedError
from gdw_sage.walks import Walks

__all__ = [
    "CheckError",
    "ComputationError",
    "GdwError",
    "InputError",
    "LimitError",
    "UnsupportedError",
    "Walks",
    "batch",
    "eliminate",
    "load",
    "report",
    "to_sympy",
    "verify",
]

start_before_threads()
