"""Results as text, LaTeX, SymPy expressions, pictures and pages."""
