"""Step sets, problems, the rules of the paper, results and limits: frozen values and no Sage."""
