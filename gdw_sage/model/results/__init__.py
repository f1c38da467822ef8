"""What the computations return: frozen values that print, typeset, pickle and convert to SymPy.

Pickles of release 1 look their classes up here.
"""

from gdw_sage.model.results.asymptotics import Asymptotics
from gdw_sage.model.results.claims import Verdict
from gdw_sage.model.results.digits import AlgebraicNumber, Digits, ExactConstant, PiMultiple
from gdw_sage.model.results.distributions import Distribution
from gdw_sage.model.results.expansions import Expansion, Term
from gdw_sage.model.results.moments import Moments
from gdw_sage.model.results.relations import DifferentialEquation, Equation, Recurrence, Relation
from gdw_sage.model.results.typeset import Typeset

__all__ = [
    "AlgebraicNumber",
    "Asymptotics",
    "DifferentialEquation",
    "Digits",
    "Distribution",
    "Equation",
    "ExactConstant",
    "Expansion",
    "Moments",
    "PiMultiple",
    "Recurrence",
    "Relation",
    "Term",
    "Typeset",
    "Verdict",
]
