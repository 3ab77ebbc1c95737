"""Checks on the plain arguments that many functions share."""

import operator
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import limits
from .errors import InputError, LimitError, brief


def whole_number(value: Any, name: str, minimum: int | None = 0) -> int:
    """`value` as an int. A float is taken only if it cannot be a rounded larger integer."""
    number = None
    if isinstance(value, float | np.floating):
        if float(value).is_integer():
            if abs(float(value)) > 2 ** (np.finfo(type(value)).nmant + 1):
                raise InputError(
                    f"{name} = {brief(value)} is a float too large to be exact; "
                    "write an integer, such as 10**100"
                )
            number = int(value)
    elif isinstance(value, Fraction):
        number = value.numerator if value.denominator == 1 else None
    elif hasattr(value, "__index__") and not isinstance(value, bool | np.bool_ | Decimal):
        number = operator.index(value) if np.ndim(value) == 0 else None
    if number is None:
        raise InputError(f"{name} must be a whole number, not {brief(value)}")
    if minimum is not None and number < minimum:
        raise InputError(f"{name} must be at least {minimum}, not {brief(number)}")
    return number


def order(value: Any, name: str = "n", minimum: int | None = 0) -> int:
    """The order of a matrix, or a number of cells or steps."""
    number = whole_number(value, name, minimum)
    if number.bit_length() > 3 * limits.ORDER_DIGITS and abs(number) > 10**limits.ORDER_DIGITS:
        raise LimitError(
            f"{name} is {brief(number)}, past the limit of 10^{limits.ORDER_DIGITS}; "
            "reduce it modulo the period first"
        )
    return number


def order_range(start: Any, n: Any, minimum: int = 0) -> tuple[int, int]:
    """The first order and the number of orders in `start … n`, which may be empty."""
    first, last = order(start, "start", minimum), order(n)
    if first > last + 1:
        raise InputError(
            f"start = {brief(first)} is past n = {brief(last)}; n is the last order, not a count"
        )
    return first, last + 1 - first


def one_of(value: Any, name: str, choices: Sequence[str]) -> str:
    """`value`, if it is among the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"unknown {name} {brief(value)}; choose from {', '.join(choices)}")
    return value
