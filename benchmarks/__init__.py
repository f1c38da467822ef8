"""The speed targets, in the unit B. docs/benchmarks.md gives the method and the current figures."""
