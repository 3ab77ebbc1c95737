"""Exact answers about banded Toeplitz matrices and linear cellular automata."""

from .algorithms.echelon import IncrementalEchelon
from .algorithms.recurrence import Recurrence
from .automata.rule import LinearRule
from .errors import (
    BandtoepError,
    InputError,
    LimitError,
    NotLinearError,
    SingularMatrixError,
    UndecidedError,
)
from .orderset import OrderSet
from .toeplitz import BandedToeplitz, invertibility_sequence
from .verify.determinant import DeterminantReport, verify_determinant
from .verify.invertibility import InvertibilityReport, verify_invertibility
from .verify.solution import SolutionReport, verify_inverse, verify_solution

__version__ = "0.1.0"

__all__ = [
    "BandedToeplitz",
    "BandtoepError",
    "DeterminantReport",
    "IncrementalEchelon",
    "InputError",
    "InvertibilityReport",
    "LimitError",
    "LinearRule",
    "NotLinearError",
    "OrderSet",
    "Recurrence",
    "SingularMatrixError",
    "SolutionReport",
    "UndecidedError",
    "invertibility_sequence",
    "verify_determinant",
    "verify_inverse",
    "verify_invertibility",
    "verify_solution",
]
