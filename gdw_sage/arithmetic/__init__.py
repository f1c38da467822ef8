"""Exact and ball arithmetic that knows nothing of walks."""
