"""Exact answers about banded Toeplitz matrices and linear cellular automata."""

from .algorithms.echelon import IncrementalEchelon
from .algorithms.recurrence import Recurrence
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
    "NotLinearError",
    "OrderSet",
    "Recurrence",
    "SingularMatrixError",
    "UndecidedError",
    "invertibility_sequence",
]
