"""From a problem to its algebraic equation. Sage starts only when Singular is first needed."""
