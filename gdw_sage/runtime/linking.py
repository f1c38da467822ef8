"""Load python-flint so that it uses its own copy of FLINT. The package imports this module first.

On Linux, Sage puts the symbols of its FLINT and GMP in the global namespace. A python-flint loaded
after Sage would bind to those, which may be another version with other data layouts, and crash.
RTLD_DEEPBIND makes a library prefer the ones that it was built with.
"""

import ctypes
import importlib
import os
import sys


def _import_flint() -> None:
    flags = sys.getdlopenflags()
    if any(hasattr(ctypes.CDLL(None), symbol) for symbol in ("fmpz_set", "__gmpz_init", "mpfr_init")):
        sys.setdlopenflags(os.RTLD_NOW | getattr(os, "RTLD_DEEPBIND", 0))
    try:
        importlib.import_module("flint")
    finally:
        sys.setdlopenflags(flags)


_import_flint()
