"""Direct counting by dynamic programming: the independent check, with no Sage."""
