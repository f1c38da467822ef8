"""Recurrences, differential equations, far terms and asymptotics."""
