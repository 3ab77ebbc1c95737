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

__version__ = "0.1.0"

__all__ = [
    "BandedToeplitz",
    "BandtoepError",
    "IncrementalEchelon",
    "InputError",
    "LimitError",
    "LinearRule",
    "NotLinearError",
    "OrderSet",
    "Recurrence",
    "SingularMatrixError",
    "UndecidedError",
    "invertibility_sequence",
]
