"""Prove or refute a formula about the walks, as people type it."""

from gdw_sage.claims.proving import prove

__all__ = ["prove"]
